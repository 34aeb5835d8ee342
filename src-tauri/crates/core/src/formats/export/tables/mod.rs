//! Mapping tables as the configuration of token services. Each file takes a token across one
//! border: it closes it, applies the table once, and closes the result.

mod adfs;
mod border;
mod cxf;
mod flat;
mod keycloak;
mod pattern;

pub(crate) use self::adfs::ADFS;
pub(crate) use self::cxf::CXF;
pub(crate) use self::keycloak::KEYCLOAK;
