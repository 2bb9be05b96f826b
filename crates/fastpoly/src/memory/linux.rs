//! What Linux leaves to the process, by the files in `/proc` and `/sys`.

use std::path::Path;

use super::PLENTY;

/// The soft limits of `/proc/self/limits`, each with its use in `/proc/self/status`.
const LIMITS: [[&str; 2]; 2] = [["Max address space", "VmSize:"], ["Max data size", "VmData:"]];

/// The files of one version of control groups.
struct Hierarchy {
    /// Its entry in the lists of controllers of `/proc/self/cgroup`.
    controller: &'static str,
    root: &'static str,
    /// Beyond `memory.high` a process is not killed, but slowed until it all but stands still.
    limits: &'static [&'static str],
    usage: &'static str,
    /// The lines of `memory.stat` for cached files, which count as used but give way.
    cached: [&'static str; 2],
}

const HIERARCHIES: [Hierarchy; 2] = [
    Hierarchy {
        controller: "",
        root: "/sys/fs/cgroup",
        limits: &["memory.max", "memory.high"],
        usage: "memory.current",
        cached: ["active_file", "inactive_file"],
    },
    Hierarchy {
        controller: "memory",
        root: "/sys/fs/cgroup/memory",
        limits: &["memory.limit_in_bytes"],
        usage: "memory.usage_in_bytes",
        cached: ["total_active_file", "total_inactive_file"],
    },
];

type Read<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The least that is free in the machine, under the limits of the process, in its control group and
/// in those above it.
pub(super) fn free(read: Read) -> f64 {
    let [machine, groups] = ["meminfo", "self/cgroup"].map(|name| of_proc(name, read));
    let swap = field(&machine, "SwapFree:").unwrap_or(0.0);
    let mut free = field(&machine, "MemAvailable:").map_or(PLENTY, |kb| 1024.0 * (kb + swap));
    free = free.min(address_space(read));
    for line in groups.lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        let is_listed = |files: &&Hierarchy| controllers.split(',').any(|c| c == files.controller);
        let Some(files) = HIERARCHIES.iter().find(is_listed) else { continue };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            free = free.min(files.free_in(group, read).unwrap_or(PLENTY));
        }
    }
    free
}

/// What the limits of the process leave. They count memory that is reserved, even if it is never used.
pub(super) fn address_space(read: Read) -> f64 {
    let [limits, status] = ["self/limits", "self/status"].map(|name| of_proc(name, read));
    let left = |[limit, used]: [&str; 2]| {
        Some((field(&limits, limit)? - 1024.0 * field(&status, used).unwrap_or(0.0)).max(0.0))
    };
    LIMITS.into_iter().filter_map(left).fold(PLENTY, f64::min)
}

fn of_proc(name: &str, read: Read) -> String {
    read(&Path::new("/proc").join(name)).unwrap_or_default()
}

impl Hierarchy {
    /// `None` if the `group` has no cap.
    fn free_in(&self, group: &Path, read: Read) -> Option<f64> {
        let text = |name: &str| read(&Path::new(self.root).join(group).join(name));
        let number = |name: &str| text(name)?.trim().parse::<f64>().ok();
        let limits = self.limits.iter().filter_map(|name| number(name));
        let limit = limits.reduce(f64::min).filter(|&limit| limit < PLENTY)?;
        let stat = text("memory.stat").unwrap_or_default();
        let cached: f64 = self.cached.iter().filter_map(|name| field(&stat, name)).sum();
        Some((limit + cached - number(self.usage).unwrap_or(0.0)).clamp(0.0, limit))
    }
}

/// The number after `name`, in the line that starts with it.
fn field(text: &str, name: &str) -> Option<f64> {
    text.lines().find_map(|line| line.strip_prefix(name)?.split_whitespace().next()?.parse().ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn free_with(files: &[(&str, &str)]) -> f64 {
        let machine = ("/proc/meminfo", "MemFree: 1 kB\nMemAvailable:  900 kB\nSwapFree: 100 kB\n");
        free(&|path| {
            let found = files.iter().chain([&machine]).find(|(name, _)| Path::new(name) == path);
            found.map(|(_, text)| (*text).to_owned())
        })
    }

    #[test]
    fn the_tightest_cap_counts() {
        assert_eq!(free(&|_| None), PLENTY);
        assert_eq!(free_with(&[]), 1_024_000.0);
        let limited = [
            (
                "/proc/self/limits",
                "Max data size unlimited unlimited\nMax address space  9000  9999",
            ),
            ("/proc/self/status", "VmPeak:\t 8 kB\nVmSize:\t 2 kB\nVmData:\t 1 kB\n"),
        ];
        assert_eq!(free_with(&limited), 6952.0);
        let nested = [
            ("/proc/self/cgroup", "0::/jobs/one\n"),
            ("/sys/fs/cgroup/jobs/one/memory.max", "max\n"),
            ("/sys/fs/cgroup/jobs/memory.max", "5000\n"),
            ("/sys/fs/cgroup/jobs/memory.current", "4000\n"),
            ("/sys/fs/cgroup/jobs/memory.stat", "anon 3700\ninactive_file 200\nactive_file 100\n"),
            ("/sys/fs/cgroup/memory.max", "9000\n"),
        ];
        assert_eq!(free_with(&nested), 1300.0);
        // A container sees its own group at the root, under whatever name.
        let old = [
            ("/proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/docker/abc\n"),
            ("/sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "8000\n"),
            ("/sys/fs/cgroup/memory/memory.usage_in_bytes", "3000\n"),
            ("/sys/fs/cgroup/memory/memory.stat", "inactive_file 7\ntotal_inactive_file 500\n"),
        ];
        assert_eq!(free_with(&old), 5500.0);
    }

    #[test]
    fn the_mark_at_which_a_group_is_throttled_is_a_cap() {
        for (max, high, used, free) in [
            ("max", "3000", "1000", 2000.0),
            ("5000", "3000", "1000", 2000.0),
            ("2500", "3000", "1000", 1500.0),
            ("5000", "max", "1000", 4000.0),
            ("5000", "3000", "3500", 0.0),
        ] {
            let group = [
                ("/proc/self/cgroup", "0::/jobs/one\n"),
                ("/sys/fs/cgroup/jobs/memory.max", max),
                ("/sys/fs/cgroup/jobs/memory.high", high),
                ("/sys/fs/cgroup/jobs/memory.current", used),
            ];
            assert_eq!(free_with(&group), free, "{max} {high}");
        }
    }
}
