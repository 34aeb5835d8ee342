//! Two workspaces, each with what only its own side knows, negotiate by file.

mod answering;
mod applying;
mod as_of;
mod borders;
mod certificates;
mod keeping;
mod merging;
mod patterns;
mod reviewing;
mod talks;
mod trust;
