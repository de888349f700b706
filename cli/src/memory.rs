//! How much memory a search may take in this process.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use cumin_core::options::Allowance;
use sysinfo::System;

/// Measured before the first search: what an earlier one has left with the allocator is there for the next.
static ALLOWANCE: LazyLock<Allowance> = LazyLock::new(measure);

pub(crate) fn allowance() -> Allowance {
    *ALLOWANCE
}

fn measure() -> Allowance {
    let read = |path: &Path| fs::read_to_string(path).ok();
    let status = read(Path::new("/proc/self/status")).unwrap_or_default();
    let mut system = System::new();
    system.refresh_memory();
    let installed = Some(system.total_memory()).filter(|bytes| *bytes > 0);
    let group = cgroup_limit(read).map(|limit| limit.saturating_sub(used(&status, "VmRSS:")));
    // These limits count memory that is only reserved, and a buffer that doubles reserves twice what it holds.
    let reservable = reservable(&status).map(|bytes| bytes / 5 * 2);
    let least = |limits: [Option<u64>; 3]| limits.into_iter().flatten().min();
    Allowance {
        default: least([installed.map(|bytes| bytes / 2), group.map(|bytes| bytes / 2), reservable]),
        // A search may pass its limit by a little before it notices.
        most: least([None, group.map(|bytes| bytes / 5 * 4), reservable]),
    }
}

/// What `ulimit -v` and `ulimit -d` leave.
#[cfg(unix)]
fn reservable(status: &str) -> Option<u64> {
    use rustix::process::{Resource, getrlimit};

    let left = |resource, field| Some(getrlimit(resource).current?.saturating_sub(used(status, field)));
    [left(Resource::As, "VmSize:"), left(Resource::Data, "VmData:")].into_iter().flatten().min()
}

#[cfg(not(unix))]
fn reservable(_: &str) -> Option<u64> {
    None
}

/// A figure of `/proc/self/status` in bytes; 0 where there is no such file.
fn used(status: &str, field: &str) -> u64 {
    let kibibytes =
        status.lines().find_map(|line| line.strip_prefix(field)?.split_whitespace().next()?.parse().ok());
    kibibytes.unwrap_or(0u64) << 10
}

/// The least limit of the process's own cgroup and those above it, in either version of cgroups.
fn cgroup_limit(read: impl Fn(&Path) -> Option<String>) -> Option<u64> {
    let memberships = read(Path::new("/proc/self/cgroup"))?;
    let mut files = Vec::<PathBuf>::new();
    for line in memberships.lines() {
        let (mount, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, controllers, group] if controllers.split(',').any(|it| it == "memory") => {
                ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group)
            }
            _ => continue,
        };
        // A container has its own group mounted as the root, which is the last of these.
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        files.extend(groups.map(|group| Path::new(mount).join(group).join(file)));
    }
    files.iter().filter_map(|file| read(file)?.trim().parse().ok()).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(files: &[(&str, &str)]) -> Option<u64> {
        cgroup_limit(|path| {
            files.iter().find(|(name, _)| Path::new(name) == path).map(|(_, text)| text.to_string())
        })
    }

    #[test]
    fn the_least_limit_on_the_way_to_the_root_counts() {
        let nested = [
            ("/proc/self/cgroup", "0::/class/student\n"),
            ("/sys/fs/cgroup/class/student/memory.max", "max\n"),
            ("/sys/fs/cgroup/class/memory.max", "5000\n"),
            ("/sys/fs/cgroup/memory.max", "9000\n"),
            ("/sys/fs/cgroup/other/memory.max", "10\n"),
        ];
        assert_eq!(limit(&nested), Some(5000));
        assert_eq!(limit(&nested[..2]), None);
    }

    #[test]
    fn version_1_is_read_inside_a_container_too() {
        let groups = ("/proc/self/cgroup", "5:cpu,cpuacct:/a\n4:memory:/docker/a\n");
        assert_eq!(limit(&[groups, ("/sys/fs/cgroup/memory/docker/a/memory.limit_in_bytes", "7")]), Some(7));
        assert_eq!(limit(&[groups, ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "8")]), Some(8));
    }
}
