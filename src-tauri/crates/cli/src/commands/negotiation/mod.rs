//! `propose`, `review`, `accept` and `reject`.

mod answer;
mod files;
mod propose;
mod review;
mod sending;

pub use answer::{Accept, Reject};
pub use propose::Propose;
pub use review::Review;
