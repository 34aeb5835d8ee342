//! Tables as people save and paste them: CSV, TSV and XLSX, in and out.

mod attributes;
mod cell;
mod columns;
mod delimited;
mod direction;
mod export;
mod header;
mod marks;
mod saved;
mod unread;
mod workbook;

pub(crate) use self::attributes::attributes;
pub(crate) use self::cell::{split_list, truth};
pub use self::columns::ColumnChoice;
pub(crate) use self::columns::{Column, USER_TITLES, key};
pub(crate) use self::delimited::{TABLE, read_text};
pub(crate) use self::direction::{direction, direction_in};
pub use self::export::{TableFormat, table_files};
pub(crate) use self::header::{Entry, HeadedSheet, fits, readings, says};
pub(crate) use self::workbook::{WORKBOOK, is_workbook};
