//! Everything that Entente decides about a federation of security domains. The app, the command
//! line and the gateway only ask it.
//!
//! Start with [`operations`], which has one function for each thing that a user does. The other
//! modules are the layers beneath it, and hold the types that operations take and give;
//! `docs/architecture.md` maps them.
//!
//! A federation comes from [`operations::workspace`]: out of a workspace, a description, or, as
//! below, one of the examples.
//!
//! # Promote a contract
//!
//! Promotion restates what a service demands in the federation's attributes.
//!
//! ```
//! use entente_core::operations::{promotion, workspace};
//!
//! let fed = workspace::example("hello")?;
//! let promotion = promotion::promote(&fed, fed.find_service("IUG/HelloService")?)?;
//!
//! // Only a promotion that nothing blocks gives files to save or publish.
//! let wsdl = &promotion.checked()?.files()[0];
//! assert!(wsdl.original_text().contains("attributes/role"));
//! assert!(wsdl.text().contains("attributes/subject-function"));
//! # Ok::<(), entente_core::Error>(())
//! ```
//!
//! # Decide a call
//!
//! ```
//! use entente_core::analysis::access::DecisionRequest;
//! use entente_core::model::{Caller, Outcome};
//! use entente_core::operations::access::{self, Access};
//! use entente_core::operations::workspace;
//!
//! let hello = Access::new(workspace::example("hello")?.into())?;
//! let fed = hello.federation();
//! for (user, expected) in [("Partner/claire", Outcome::Permit), ("Partner/hugo", Outcome::Deny)] {
//!     let caller = Caller::User { user: fed.find_user(user)? };
//!     let request = DecisionRequest::new(caller, fed.find_service("IUG/HelloService")?, None);
//!     let answer = access::decide(&hello, &request, jiff::Timestamp::now())?;
//!     assert_eq!(answer.decision, expected, "{}", answer.summary);
//! }
//! # Ok::<(), entente_core::Error>(())
//! ```
//!
//! # Check a federation
//!
//! A check covers everyone who could hold a domain's claims, and runs the saved tests.
//!
//! ```
//! use entente_core::contract::Severity;
//! use entente_core::operations::access::{self, Access};
//! use entente_core::operations::workspace;
//!
//! let hello = Access::new(workspace::example("hello")?.into())?;
//! let report = access::check(&hello, jiff::Timestamp::now());
//! assert_eq!(report.count(Severity::Error), 0);
//! assert_eq!(report.tests.iter().filter(|test| test.passed).count(), 4);
//! # Ok::<(), entente_core::Error>(())
//! ```

#![deny(missing_docs)]

pub mod analysis;
pub mod base;
pub mod changes;
pub mod contract;
pub mod formats;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
pub mod io;
pub mod model;
pub mod operations;
mod released;
pub mod runtime;

pub use base::{Error, ErrorCode, Place, Result};
#[doc(hidden)]
pub use released::*;
