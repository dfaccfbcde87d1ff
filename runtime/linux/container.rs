//! The memory limit of the control group that the process is in.
//!
//! The kernel kills a process that passes that limit, with no chance to flush its ports. So the
//! runtime must know the limit, and stop short of it.

use std::fs;

/// The two versions of control groups. A machine may have both.
#[derive(Clone, Copy, PartialEq)]
enum Version {
    One,
    Two,
}

/// A folder that shows one group, with the groups inside it as subfolders.
struct Mount {
    version: Version,
    group: String,
    folder: String,
}

/// The least limit on this process's group and those around it. Paths are read under `root`, which
/// is empty but in tests.
pub fn memory_limit(root: &str) -> Option<usize> {
    let read = |path: &str| {
        let bytes = fs::read(format!("{root}{path}")).unwrap_or_default();
        String::from_utf8_lossy(&bytes).into_owned()
    };
    let memberships = read("/proc/self/cgroup");
    let mut least: Option<usize> = None;
    for mount in mounts(&read("/proc/self/mountinfo")) {
        let own = own_group(&memberships, mount.version).unwrap_or_default();
        let mut path = own.strip_prefix(&mount.group).unwrap_or_default();
        let mut statistics = String::new();
        loop {
            let file = |name: &str| read(&format!("{}{path}/{name}", mount.folder));
            for limit in limits(mount.version, file, &mut statistics) {
                // A group with no limit has no file, or the word `max`, or a huge number.
                if let Ok(limit) = limit.trim_ascii().parse() {
                    least = Some(least.map_or(limit, |least| least.min(limit)));
                }
            }
            let Some((parent, _)) = path.rsplit_once('/') else { break };
            path = parent;
        }
    }
    least
}

/// What the files of one group say of its limits. `statistics` are those of the innermost group that
/// has any: they cover the groups around it, and the kernel is slow to add up an outer group's.
fn limits(version: Version, file: impl Fn(&str) -> String, statistics: &mut String) -> [String; 2] {
    match version {
        // The second is the least of the groups around it, which a container may not be shown.
        Version::One => {
            if statistics.is_empty() {
                *statistics = file("memory.stat");
            }
            let inherited =
                statistics.lines().find_map(|line| line.strip_prefix("hierarchical_memory_limit "));
            [file("memory.limit_in_bytes"), inherited.unwrap_or_default().to_owned()]
        }
        // Past the second a process is not killed, but is slowed almost to a halt.
        Version::Two => [file("memory.max"), file("memory.high")],
    }
}

/// Reads lines such as `4:memory:/a/b`. That of version 2 names no controller.
fn own_group(memberships: &str, version: Version) -> Option<&str> {
    memberships.lines().find_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let is_wanted = match version {
            Version::One => has_memory(controllers),
            Version::Two => controllers.is_empty(),
        };
        is_wanted.then_some(group.trim_end_matches('/'))
    })
}

fn has_memory(controllers: &str) -> bool {
    controllers.split(',').any(|name| name == "memory")
}

/// The mounts that `mountinfo` lists, and the customary ones, in case it is hidden.
fn mounts(mountinfo: &str) -> Vec<Mount> {
    let customary =
        |version, folder: &str| Mount { version, group: String::new(), folder: folder.to_owned() };
    let mut mounts = vec![
        customary(Version::One, "/sys/fs/cgroup/memory"),
        customary(Version::Two, "/sys/fs/cgroup"),
    ];
    for mount in mountinfo.lines().filter_map(mount) {
        mounts.retain(|other| other.folder != mount.folder);
        mounts.push(mount);
    }
    mounts
}

/// Reads a line such as `36 32 0:33 /group /folder rw - cgroup cgroup rw,memory`.
fn mount(line: &str) -> Option<Mount> {
    let (mut places, mut kind) = (line.split(' ').skip(3), line.split(' ').rev());
    let version = match (kind.next()?, kind.nth(1)?) {
        (options, "cgroup") if has_memory(options) => Version::One,
        (_, "cgroup2") => Version::Two,
        _ => return None,
    };
    let group = unescape(places.next()?.trim_end_matches('/'));
    Some(Mount { version, group, folder: unescape(places.next()?) })
}

/// The kernel writes a space or a backslash in a path as a backslash and three octal digits.
fn unescape(field: &str) -> String {
    let mut pieces = field.split('\\');
    let mut path = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(3).unwrap_or_default();
        path.push(u8::from_str_radix(digits, 8).unwrap_or(b'\\').into());
        path.push_str(rest);
    }
    path
}
