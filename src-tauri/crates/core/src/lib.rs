//! The core of Entente.
