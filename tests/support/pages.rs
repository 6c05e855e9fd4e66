//! Does what a page of the manual says.

use super::{Folder, repository_text};

/// Writes each block that has a `title=FILE`, and runs each line after `$ ` in a `console` block.
/// What a command prints must be the lines below it, where `...` stands for the rest. Gives the
/// number of commands.
pub fn follow(page: &str, folder: &Folder) -> usize {
    let text = repository_text(page);
    let mut commands = 0;
    for block in text.split("\n```").skip(1).step_by(2) {
        let (info, body) = block.split_once('\n').unwrap();
        if let Some((_, name)) = info.split_once(" title=") {
            folder.write(name, format!("{body}\n"));
        } else if info == "console" {
            for step in format!("\n{body}").split("\n$ ").skip(1) {
                let (command, wanted) = step.split_once('\n').unwrap_or((step, ""));
                let ended = folder.run("sh", &["-c", &format!("{{ {command}\n}} 2>&1")], "");
                let lines: Vec<&str> = ended.stdout.lines().map(str::trim_end).collect();
                let printed = lines.join("\n");
                let agrees = match wanted.strip_suffix("...") {
                    Some(start) => printed.starts_with(start),
                    None => printed.trim_end() == wanted.trim_end(),
                };
                assert!(agrees, "{page}: `{command}` printed\n{printed}");
                commands += 1;
            }
        }
    }
    commands
}
