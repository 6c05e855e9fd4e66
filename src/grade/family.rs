//! A process together with all that it starts, in the way of each system.

#[cfg(unix)]
pub use unix::Family;
#[cfg(windows)]
pub use windows::Family;

#[cfg(unix)]
mod unix {
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};
    use std::{fs, io};

    use rustix::process::{Pid, Signal, kill_process, kill_process_group};

    /// A process group, which is ended when this is dropped.
    pub struct Family(Pid);

    struct Process {
        id: i32,
        parent: i32,
        group: i32,
        pages: u64,
    }

    impl Family {
        pub fn spawn(command: &mut Command) -> io::Result<(Child, Family)> {
            let child = command.process_group(0).spawn()?;
            let family = Family(Pid::from_child(&child));
            Ok((child, family))
        }

        /// What is in use, where a limit of the kernel would count what Java or Go only reserves.
        pub fn memory_bytes(&self) -> u64 {
            let pages: u64 = self.members().iter().map(|member| member.pages).sum();
            pages * rustix::param::page_size() as u64
        }

        /// Ends those too that have left the group, which can be found while their parents live.
        pub fn end_strays(&self) {
            let members = self.members().into_iter().filter_map(|it| Pid::from_raw(it.id));
            members.for_each(|member| _ = kill_process(member, Signal::KILL));
        }

        /// Empty on a system that has no `/proc`.
        fn members(&self) -> Vec<Process> {
            let read = |entry: fs::DirEntry| {
                let id = entry.file_name().to_str()?.parse().ok()?;
                let status = fs::read(entry.path().join("stat")).ok()?;
                let status = String::from_utf8_lossy(&status);
                let mut fields = status.rsplit_once(')')?.1.split_whitespace();
                let (parent, group) = (fields.nth(1)?.parse().ok()?, fields.next()?.parse().ok()?);
                Some(Process { id, parent, group, pages: fields.nth(18)?.parse().ok()? })
            };
            let all = fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(read);
            let (mut members, mut others): (Vec<_>, Vec<_>) =
                all.partition(|process| process.group == self.0.as_raw_nonzero().get());
            while let Some(child) =
                others.iter().position(|other| members.iter().any(|it| it.id == other.parent))
            {
                members.push(others.swap_remove(child));
            }
            members
        }
    }

    impl Drop for Family {
        fn drop(&mut self) {
            _ = kill_process_group(self.0, Signal::KILL);
        }
    }
}

#[cfg(windows)]
mod windows {
    use std::io;
    use std::os::windows::io::AsRawHandle;
    use std::process::{Child, Command};

    use win32job::{ExtendedLimitInfo, Job};

    /// A job object, whose processes are ended when this is dropped.
    pub struct Family {
        _job: Job,
    }

    impl Family {
        pub fn spawn(command: &mut Command) -> io::Result<(Child, Family)> {
            let mut limits = ExtendedLimitInfo::new();
            limits.limit_kill_on_job_close();
            let job = Job::create_with_limit_info(&limits).map_err(io::Error::other)?;
            let child = command.spawn()?;
            // This fails for a process that has ended already.
            _ = job.assign_process(child.as_raw_handle() as isize);
            Ok((child, Family { _job: job }))
        }

        /// It is not measured.
        pub fn memory_bytes(&self) -> u64 {
            0
        }

        /// No process can leave a job.
        pub fn end_strays(&self) {}
    }
}
