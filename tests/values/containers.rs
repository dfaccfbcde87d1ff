//! How an executable finds the memory limit of its control group, on made-up folders.

// No program can be given another `/proc`, and this file needs nothing else of the runtime.
#[path = "../../runtime/linux/container.rs"]
mod container;

use super::Test;
use std::fs;

pub const TESTS: &[Test] = tests![
    the_least_of_nested_groups_counts,
    version_one_may_be_mounted_from_the_containers_group,
    the_customary_folder_serves_without_proc,
    version_one_tells_of_groups_that_are_hidden,
    version_two_has_a_limit_that_only_slows,
    there_may_be_no_limit,
];

const GROUPS: &str = "proc/self/cgroup";
const MOUNTS: &str = "proc/self/mountinfo";

fn limit(files: &[(&str, &str)]) -> Option<usize> {
    let root = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    container::memory_limit(root.path().to_str().unwrap())
}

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

fn the_customary_folder_serves_without_proc() {
    assert_eq!(limit(&[("sys/fs/cgroup/memory.max", "512\n")]), Some(512));
}

fn version_one_tells_of_groups_that_are_hidden() {
    let statistics = "rss 1\nhierarchical_memory_limit 8192\nhierarchical_memsw_limit 2\n";
    let files = [
        ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
        ("sys/fs/cgroup/memory/memory.stat", statistics),
    ];
    assert_eq!(limit(&files), Some(8192));
}

fn version_two_has_a_limit_that_only_slows() {
    let files = [
        (GROUPS, "0::/a/b\n"),
        ("sys/fs/cgroup/a/memory.high", "1000\n"),
        ("sys/fs/cgroup/a/b/memory.high", "max\n"),
        ("sys/fs/cgroup/a/b/memory.max", "2000\n"),
    ];
    assert_eq!(limit(&files), Some(1000));
}

fn there_may_be_no_limit() {
    assert_eq!(limit(&[]), None);
    let files = [
        (GROUPS, "nonsense\n0::/\n"),
        (MOUNTS, "\ncgroup2 a b\n"),
        ("sys/fs/cgroup/memory.max", "max\n"),
    ];
    assert_eq!(limit(&files), None);
}
