//! LDAP schemas, and the other foreign files that declare attributes.

#![no_main]

use entente_fuzz::{files, import, seed};

const LDIF: &str = "dn: cn=own,cn=schema,cn=config\nolcObjectIdentifier: {0}own 1.3.6.1.4.1.99999\n\
    olcAttributeTypes: {0}( own:1 NAME ( 'berth' 'quay' ) DESC 'A \\27place\\27'\n  SUP name SINGLE-VALUE )\n\
    olcAttributeTypes:: KCAxLjIuMyBOQU1FICdhJyBTVVAgYmVydGggKQ==\n";

libfuzzer_sys::fuzz_target!(
    init: seed(files("fixtures/intake", &["schema", "xml", "json"]).into_iter().chain([LDIF.into()])),
    |input: &[u8]| import(input)
);
