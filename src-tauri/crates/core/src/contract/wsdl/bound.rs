//! An operation on one port.

use super::elements::ElementRef;
use crate::contract::requirements::OperationId;

/// One operation on one port, with every element whose policies apply to it.
pub(super) struct BoundOperation {
    pub(super) operation: OperationId,
    pub(super) port: String,
    pub subjects: Vec<ElementRef>,
}
