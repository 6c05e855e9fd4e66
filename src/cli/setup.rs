//! What goes with an installed program: shell completions and manual pages.

use std::fs;
use std::path::PathBuf;

use clap::{Command as Description, Subcommand};
use clap_complete::Shell;
use clap_mangen::Man;

use crate::host::failure::Done;
use crate::host::files;

const COMPLETIONS: &str = "\
Examples:
  sdtc completions bash > ~/.local/share/bash-completion/completions/sdtc
  sdtc completions fish > ~/.config/fish/completions/sdtc.fish
  sdtc completions powershell | Out-String | Invoke-Expression";

#[derive(Subcommand)]
pub enum Command {
    /// Print a shell's completion script
    #[command(after_help = COMPLETIONS)]
    Completions {
        /// The shell that will read it
        shell: Shell,
    },
    /// Print the manual page, or write one for each command
    #[command(after_help = "Examples:\n  sdtc man | man -l -\n  sdtc man ~/.local/share/man/man1")]
    Man {
        /// Write sdtc.1, sdtc-build.1 and the others here
        #[arg(value_name = "DIR")]
        folder: Option<PathBuf>,
    },
}

pub fn execute(command: &Command, mut description: Description) -> Done {
    match command {
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut description, "sdtc", &mut script);
            files::print(&String::from_utf8_lossy(&script))
        }
        Command::Man { folder: None } => files::print(&pages(description).swap_remove(0).1),
        Command::Man { folder: Some(folder) } => {
            fs::create_dir_all(folder).map_err(|error| files::cannot("create", folder, &error))?;
            pages(description)
                .iter()
                .try_for_each(|(name, page)| files::write(&folder.join(name), page, &[]))
        }
    }
}

/// Each with its file name. The program's own comes first.
fn pages(description: Description) -> Vec<(String, String)> {
    let mut waiting = vec![description.disable_help_subcommand(true)];
    waiting[0].build();
    let mut pages = Vec::new();
    while let Some(command) = waiting.pop() {
        waiting.extend(command.get_subcommands().cloned());
        let (man, mut page) = (Man::new(command), Vec::new());
        man.render(&mut page).expect("memory can be written");
        // Without this, the examples would run together as one paragraph.
        let page =
            String::from_utf8_lossy(&page).replace(".SH EXTRA\nExamples:\n", ".SH EXAMPLES\n.nf\n");
        pages.push((man.get_filename(), page));
    }
    pages
}
