//! One file for each command: its arguments, and how it prints the core's answer.

pub mod add;
pub mod export;
pub mod history;
pub mod init;
pub mod promote;
pub mod requirements;
