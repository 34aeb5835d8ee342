//! The federation as a Datalog program.

pub(crate) mod program;
