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
        let file = match mount.version {
            Version::One => "memory.limit_in_bytes",
            Version::Two => "memory.max",
        };
        let own = own_group(&memberships, mount.version).unwrap_or_default();
        let mut path = own.strip_prefix(&mount.group).unwrap_or_default();
        loop {
            // A group with no limit has no file, or the word `max`, or a huge number.
            if let Ok(limit) = read(&format!("{}{path}/{file}", mount.folder)).trim_ascii().parse()
            {
                least = Some(least.map_or(limit, |least| least.min(limit)));
            }
            let Some((parent, _)) = path.rsplit_once('/') else {
                break;
            };
            path = parent;
        }
    }
    least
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
    Some(Mount {
        version,
        group: unescape(places.next()?.trim_end_matches('/')),
        folder: unescape(places.next()?),
    })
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

#[cfg(test)]
mod tests {
    use std::fs;

    const GROUPS: &str = "proc/self/cgroup";
    const MOUNTS: &str = "proc/self/mountinfo";

    fn limit(files: &[(&str, &str)]) -> Option<usize> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        super::memory_limit(root.path().to_str().unwrap())
    }

    #[test]
    fn the_least_of_nested_groups_counts() {
        let files = [
            (GROUPS, "0::/a/b:c/d\n"),
            (MOUNTS, "30 23 0:26 / /my\\040groups rw shared:4 - cgroup2 none rw\n"),
            ("my groups/a/memory.max", "3000\n"),
            ("my groups/a/b:c/memory.max", "2000\n"),
            ("my groups/a/b:c/d/memory.max", "max\n"),
            ("my groups/other/memory.max", "1000\n"),
        ];
        assert_eq!(limit(&files), Some(2000));
    }

    #[test]
    fn version_one_may_be_mounted_from_the_containers_group() {
        let files = [
            (GROUPS, "5:cpu:/low\n4:blkio,memory:/box/1/job\n0::/\n"),
            (
                MOUNTS,
                "33 32 0:30 / /cpu rw - cgroup cgroup rw,cpu\n\
                 36 32 0:33 /box/1 /sys/fs/cgroup/memory ro - cgroup cgroup rw,blkio,memory\n",
            ),
            ("cpu/memory.limit_in_bytes", "1\n"),
            ("sys/fs/cgroup/memory/low/memory.limit_in_bytes", "2\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "4096\n"),
        ];
        assert_eq!(limit(&files), Some(4096));
    }

    #[test]
    fn the_customary_folder_serves_without_proc() {
        assert_eq!(limit(&[("sys/fs/cgroup/memory.max", "512\n")]), Some(512));
    }

    #[test]
    fn there_may_be_no_limit() {
        assert_eq!(limit(&[]), None);
        let files = [
            (GROUPS, "nonsense\n0::/\n"),
            (MOUNTS, "\ncgroup2 a b\n"),
            ("sys/fs/cgroup/memory.max", "max\n"),
        ];
        assert_eq!(limit(&files), None);
    }
}
