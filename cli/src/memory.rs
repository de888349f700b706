//! How much memory a search may take in this process.

use sysinfo::System;

/// The machine's memory, or less if a container or `ulimit` grants less.
pub(crate) fn usable() -> Option<u64> {
    let mut system = System::new();
    system.refresh_memory();
    let installed = Some(system.total_memory()).filter(|bytes| *bytes > 0)?;
    let container = system.cgroup_limits().map(|limits| limits.total_memory);
    #[cfg(unix)]
    let process = rustix::process::getrlimit(rustix::process::Resource::Data).current;
    #[cfg(not(unix))]
    let process = None;
    [Some(installed), container, process].into_iter().flatten().min()
}
