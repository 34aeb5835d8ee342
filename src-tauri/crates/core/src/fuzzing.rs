//! What the targets in `fuzz/` need to reach the readers behind a signature.

use crate::base::signing::{Signer, TokenSigner};

/// Signs any document as proposals and manifests are signed, before its last end tag.
pub fn signed_document(signer: &Signer, document: &str) -> Option<String> {
    let (head, tail) = document.split_at(document.rfind("</")?);
    signer.sign(head, tail).ok()
}

/// Signs the element with this `id` as tokens are signed, between `before` and `after`.
pub fn signed_token(signer: &Signer, id: &str, before: &str, after: &str) -> Option<String> {
    TokenSigner::of(signer).sign(id, before, after).ok()
}
