//! `serve`, `token`, `upstream` and `audit`.

mod audit;
mod serve;
mod token;
mod upstream;

pub use audit::Audit;
pub use serve::Serve;
pub use token::Token;
pub use upstream::Upstream;
