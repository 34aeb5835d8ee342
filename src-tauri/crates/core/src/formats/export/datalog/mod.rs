//! The federation as a Datalog program.

mod program;

pub(crate) use self::program::DATALOG;
