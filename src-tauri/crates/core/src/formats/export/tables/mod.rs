//! Mapping tables as the configuration of token services. Each file takes a token across one
//! border: it closes it, applies the table once, and closes the result.

pub(crate) mod adfs;
mod border;
pub(crate) mod cxf;
mod flat;
pub(crate) mod keycloak;
mod pattern;
