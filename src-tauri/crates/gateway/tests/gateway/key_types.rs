//! Which contracts a bearer token meets.

use entente_core::analysis::access::DecisionRequest;
use entente_core::model::{Caller, Outcome};

use crate::support::*;

const HELLO: &str = "IUG/HelloService";

/// Hello, with this in place of its `KeyType`, and entrusted to the partner too.
fn hello(key_type: &str) -> Served {
    let folder = tempfile::tempdir().unwrap();
    let read = |file| {
        let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../fixtures/examples");
        std::fs::read_to_string(format!("{examples}/hello/{file}")).unwrap()
    };
    let contract =
        read("HelloService.wsdl").replace(&stated(&format!("{TRUST}/PublicKey")), key_type);
    let description = read("federation.toml").replace("promoted = true\n", "").replace(
        "[[domains]]\nname = \"Partner\"",
        "[[domains.agreements]]\nfrom = 'Partner'\nentrusts = ['HelloService']\n\
         [[domains]]\nname = 'Partner'\nauthorize = [{ service = 'IUG/HelloService', when = ['c'] }]",
    );
    std::fs::write(folder.path().join("HelloService.wsdl"), contract).unwrap();
    std::fs::write(folder.path().join("fed.toml"), description).unwrap();
    Served::of(entente_core::io::files::read_federation(&folder.path().join("fed.toml")).unwrap())
}

fn stated(uri: &str) -> String {
    format!("<t:KeyType>{uri}</t:KeyType>")
}

/// The answers to a local token and to an authorization, both bearer tokens.
fn answers(served: &Served) -> [Result<String, String>; 2] {
    let authorization = "<t:TokenType>urn:entente:gateway:authorization</t:TokenType>";
    [("IUG", "IUG/aminata", ""), ("Partner", "Partner/claire", authorization)].map(
        |(at, user, more)| {
            let token = served.issue(at, &served.first(user), HELLO, more).unwrap();
            served.decide(HELLO, "hello", &token)
        },
    )
}

fn warnings(served: &Served) -> String {
    served.gateway.runtime().warnings().unwrap().concat()
}

#[test]
fn none_whose_key_type_is_symmetric_or_unknown_however_it_is_written() {
    let symmetric = stated(&format!("{TRUST}/SymmetricKey"));
    for (key_type, why) in [
        (symmetric.clone(), "SymmetricKey"),
        (stated(" http://schemas.xmlsoap.org/ws/2005/02/trust/SymmetricKey\n"), "SymmetricKey"),
        (symmetric.replace("t:KeyType", "KeyType"), "SymmetricKey"),
        (format!("<t:SecondaryParameters>{symmetric}</t:SecondaryParameters>"), "SymmetricKey"),
        (stated(&format!("{TRUST}/Bearer")) + &symmetric, "unknown KeyType"),
        (stated(&format!("{TRUST}/symmetrickey")), "unknown KeyType"),
        (stated("http://vendor.example/Bearer"), "unknown KeyType"),
        (stated("BinarySecret"), "unknown KeyType"),
        (stated(""), "unknown KeyType"),
    ] {
        let served = hello(&key_type);
        answers(&served).into_iter().for_each(|answer| assert_refused(answer, why));
        assert!(warnings(&served).contains(why), "{key_type}");
    }
}

#[test]
fn one_that_says_bearer_and_with_a_warning_one_that_says_nothing() {
    for (key_type, is_warned_of) in [
        (stated(&format!("{TRUST}/Bearer")), false),
        (stated("http://schemas.xmlsoap.org/ws/2005/05/identity/NoProofKey"), false),
        (String::new(), true),
    ] {
        let served = hello(&key_type);
        assert_eq!(answers(&served).map(Result::err), [None, None]);
        assert_eq!(warnings(&served).contains("no KeyType"), is_warned_of);
    }
}

#[test]
fn an_authorization_too_must_be_bound_where_a_public_key_is_demanded() {
    let served = hello(&stated(&format!("{TRUST}/PublicKey")));
    answers(&served).into_iter().for_each(|answer| assert_refused(answer, "holder-of-key"));
    let caller = Caller::User { user: served.fed.find_user("Partner/claire").unwrap() };
    let question = DecisionRequest::new(caller, served.fed.find_service(HELLO).unwrap(), None);
    assert_eq!(served.gateway.rehearse(&question).unwrap().decision, Outcome::Permit);
}
