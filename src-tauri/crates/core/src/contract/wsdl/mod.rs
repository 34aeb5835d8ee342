//! WSDL and WS-Policy as a kind of contract.

mod addresses;
mod attachments;
mod bound;
mod claims;
mod compare;
mod components;
mod credentials;
mod dispatch;
mod document;
mod elements;
mod elsewhere;
mod folder;
mod import;
mod imports;
mod key_type;
mod kind;
mod naming;
mod operations;
mod policy;
mod requirements;
mod rewrite;
mod tokens;
mod unread;

pub(crate) use self::kind::Wsdl;
