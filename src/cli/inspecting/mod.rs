//! The commands that show a translation from the inside.

use clap::Subcommand;

use super::Done;
use super::messages::Messages;

#[derive(Subcommand)]
pub enum Command {}

pub fn execute(command: &Command, _: &Messages) -> Done {
    match *command {}
}
