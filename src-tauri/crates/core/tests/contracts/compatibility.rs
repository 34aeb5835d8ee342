//! Which changes to a contract can turn away its callers.

use entente_core::contract::differences;

use crate::support::*;

/// Each difference, after `!` if it can turn callers away.
fn compared(old: &str, new: &str) -> Vec<String> {
    let [old, new] = [old, new].map(|text| contract(&[("root.xml", text)]));
    let found = differences(&old, &new).into_iter();
    found.map(|it| format!("{}{}", if it.can_turn_away { "!" } else { "" }, it.text)).collect()
}

#[track_caller]
fn assert_verdict(old: &str, new: &str, can_turn_away: bool, words: &str) {
    let found = compared(old, new);
    assert_eq!(found[0].starts_with('!'), can_turn_away, "{found:?}");
    assert_has(&found.join("\n"), words);
}

fn guarded(body: &str) -> String {
    shop(&named_policy("P", body), &reference("#P"))
}

#[test]
fn asking_for_more_or_for_other_claims_can_turn_callers_away() {
    for (old, new, can_turn_away, words) in [
        ("role", "role land", true, "`own:land` is now mandatory"),
        ("role land?", "role land", true, "`own:land` is now mandatory"),
        ("role", "role=chief", true, "`chief` is now mandatory"),
        ("role=chief", "role=clerk", true, "`clerk` is now mandatory"),
        ("role land", "role", true, "no longer asked for"),
        ("role", "role land?", false, "now listed as optional"),
        ("role land", "role land?", false, "now listed as optional"),
        ("role=chief", "role", false, "any value"),
        ("role land", "land role", false, "only documentation"),
    ] {
        assert_verdict(&guarded(&token(old)), &guarded(&token(new)), can_turn_away, words);
    }
}

#[test]
fn so_can_another_issuer_a_new_token_a_lost_alternative_and_any_other_assertion() {
    let from = |address| guarded(&issued(&(issuer(address) + &claims("role"))));
    assert_verdict(&from("urn:a"), &from("urn:b"), true, "from `urn:a` to `urn:b`");
    let (role, land) = (token("role"), token("land"));
    let either = format!("<wsp:ExactlyOne>{role}{land}</wsp:ExactlyOne>");
    let optional = role.replace("<sp:IssuedToken>", r#"<sp:IssuedToken wsp:Optional="true">"#);
    for (old, new) in [
        ("", role.as_str()),
        (&role, &format!("{role}{land}")),
        (&either, &role),
        (&optional, &role),
        (&role, &format!("{role}<v:Unknown/>")),
    ] {
        assert_verdict(&guarded(old), &guarded(new), true, "");
    }
}

#[test]
fn the_interface_may_grow_and_not_change() {
    let old = std::fs::read_to_string(repository("fixtures/examples/hello/HelloService.wsdl"));
    let old = old.unwrap();
    assert!(compared(&old, &old).is_empty());
    for (from, to, can_turn_away, words) in [
        ("services/Hello", "v2/Hello", true, "moves from"),
        (r#"operation name="hello""#, r#"operation name="hi""#, true, "can no longer be called"),
        (r#""name" type="xsd:string""#, r#""name" type="xsd:int""#, true, "element `name` changes"),
        ("hello/hello", "hello/hi", true, "changes"),
        ("#SAMLV1.1", "#SAMLV2.0", true, "token type"),
        ("Basic256Sha256", "Basic128", true, "policy `HelloPolicy` changes"),
        ("</portType>", r#"<operation name="bye"/></portType>"#, false, "`bye` of `Hello` is new"),
        ("<types>", "<documentation>Hi</documentation><types>", false, "only documentation"),
        ("tns", "own", false, "only documentation"),
    ] {
        assert_verdict(&old, &old.replace(from, to), can_turn_away, words);
    }
}
