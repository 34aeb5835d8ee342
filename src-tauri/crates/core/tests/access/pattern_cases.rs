//! Patterns, templates, scopes and identities on small federations written for the purpose.

use entente_core::analysis::access::{Access, Finding};
use entente_core::analysis::effect::EditEffect;
use entente_core::analysis::views::{ValueFate, try_values};
use entente_core::base::Keyword;
use entente_core::contract::{Contract, Severity};
use entente_core::formats::description;
use entente_core::model::{Outcome, Row};

use crate::support::{decide, described, federation, now};

fn north(rows: &str) -> String {
    format!(
        "attributes = [{{ name = 'shared' }}, {{ name = 'eppn', scoped = true }}]
        [[domains]]
        name = 'City'
        scopes = ['city.example']
        [[domains]]
        name = 'North'
        scopes = ['north.example']
        attributes = [{{ name = 'group' }}, {{ name = 'uid' }}, {{ name = 'mail', purpose = 'identity' }}]
        {rows}"
    )
}

fn findings(rows: &str) -> Vec<Finding> {
    Access::new(federation(&north(rows))).unwrap().check(now()).findings
}

fn problems(rows: &str) -> Vec<String> {
    let all = findings(rows).into_iter().filter(|it| it.severity == Severity::Error);
    all.map(|it| format!("{} {}", it.code.word(), it.claim.unwrap_or_default())).collect()
}

const SCOPING: &str =
    "outbound = [{ when = ['group'], grant = 'shared', value = '{}@north.example' }]\n";

#[test]
fn adding_a_scope_and_stripping_it_is_no_escalation() {
    let stripping = |like| {
        let first = format!("{{ attribute = 'shared', like = '{like}' }}");
        problems(&format!(
            "{SCOPING}inbound = [{{ when = [{first}], grant = 'group', value = '{{*}}' }}]"
        ))
    };
    assert_eq!(stripping("*@north.example"), [""; 0]);
    assert_eq!(stripping("*.example"), ["escalation group=other@north"]);
}

#[test]
fn a_value_that_grows_round_a_cycle_never_passes() {
    let grown = problems(&format!("{SCOPING}inbound = [{{ when = ['shared'], grant = 'group' }}]"));
    assert_eq!(grown, ["escalation group=other@north.example"]);
    let looping = "derive = [{ when = ['group'], grant = 'group', value = 'a{}' }, { when = ['group'], grant = 'group', value = '{}b' }]
        users = [{ name = 'ada', holds = ['group=x'] }]
        services = [{ name = 's', permit = [{ when = ['group=aaxb'] }] }]";
    assert_eq!(problems(looping), ["incomplete "]);
    assert_eq!(
        decide(&federation(&north(looping)), "North/ada", "North/s", now()).decision,
        Outcome::Permit
    );
}

#[test]
fn a_witness_is_a_value_that_a_person_can_read() {
    let found = findings(
        "outbound = [{ when = [{ attribute = 'group', like = 'CN=*,OU=Finance,*' }], grant = 'shared=clerk' }]
        inbound = [{ when = ['shared=clerk'], grant = 'uid=cashier' }]",
    );
    assert_eq!(found[0].witness.as_ref().unwrap().holds, ["group=CN=other,OU=Finance,other"]);
}

#[test]
fn only_a_domains_own_scopes_leave_it() {
    let plain = "outbound = [{ when = ['uid'], grant = 'eppn' }]
        users = [{ name = 'eve', holds = ['uid=mayor@city.example'] }, { name = 'ada', holds = ['uid=ada@north.example'] }]
        [[domains]]
        name = 'Hall'
        attributes = [{ name = 'who' }]
        inbound = [{ when = ['eppn'], grant = 'who' }]
        services = [{ name = 'vote', promoted = true, permit = [{ when = ['who'] }] }]";
    let fed = federation(&north(plain));
    let decisions =
        ["North/eve", "North/ada"].map(|user| decide(&fed, user, "Hall/vote", now()).decision);
    assert_eq!(decisions, [Outcome::Deny, Outcome::Permit]);
    assert!(findings(plain)[0].message.contains("could send eppn=other@city.example"));
    for (row, expected) in [
        ("when = ['uid'], grant = 'eppn', value = '{}@north.example'", 0),
        ("when = [{ attribute = 'uid', like = '*@north.example' }], grant = 'eppn'", 0),
        (
            "when = [{ attribute = 'uid', like = '*@north.example', ignore_case = true }], grant = 'eppn'",
            1,
        ),
        ("when = [{ attribute = 'uid', like = '*north.example' }], grant = 'eppn'", 1),
        ("when = ['uid=x'], grant = 'eppn=mayor@city.example'", 1),
    ] {
        assert_eq!(problems(&format!("outbound = [{{ {row} }}]")).len(), expected, "{row}");
    }
}

#[test]
fn an_identity_under_another_name_is_a_note_until_something_reads_it() {
    let rows = "outbound = [{ when = ['uid'], grant = 'shared' }]\ninbound = [{ when = ['shared'], grant = 'mail' }]\n";
    let severities = Vec::from_iter(findings(rows).iter().map(|it| (it.code.word(), it.severity)));
    assert_eq!(severities, [("escalation", Severity::Note)]);
    for reader in [
        "services = [{ name = 's', permit = [{ when = [{ attribute = 'mail', like = '*@x' }] }] }]",
        "conflicts = [['mail=a', 'group=b']]",
        "derive = [{ when = ['mail=a'], grant = 'group=b' }]",
        "derive = [{ when = ['mail'], grant = 'group' }]\nconflicts = [['group=a', 'group=b']]",
    ] {
        assert!(
            problems(&[rows, reader].concat()).iter().any(|it| it.starts_with("escalation mail")),
            "{reader}"
        );
    }
}

#[test]
fn a_description_keeps_every_form_and_a_star_in_a_claim_stays_a_star() {
    let text = north(
        r#"outbound = [
          { when = [{ attribute = 'group', like = ['a*', 'b\*'], except = 'ab', ignore_case = true }], grant = 'shared', value = 'urn:{}' },
          { when = ['group=a*'], grant = 'shared=star' },
        ]
        users = [{ name = 'ada', holds = ['group=ab'] }]
        services = [{ name = 's', permit = [{ when = ['group=a*'] }] }]"#,
    );
    let fed = federation(&text);
    let written = description::write(&fed, &|_| None);
    assert!(written.contains(r#"like = ["a*", "b\\*"], except = ["ab"], ignore_case = true }"#));
    assert_eq!(description::write(&described(&written), &|_| None), written);
    assert_eq!(decide(&fed, "North/ada", "North/s", now()).decision, Outcome::Deny);
}

#[test]
fn what_cannot_be_meant_is_refused_at_its_line() {
    for (row, refusal) in [
        ("when = ['uid'], grant = 'shared', value = 'fixed'", "must have one"),
        ("when = ['uid'], grant = 'shared', value = '{}{}'", "must have one"),
        ("when = ['uid'], grant = 'shared=a', value = '{}@x'", "only a copy"),
        (
            "when = [{ attribute = 'uid', like = '*@*' }], grant = 'shared', value = '{*}'",
            "one star",
        ),
        ("when = [{ attribute = 'uid', like = [] }], grant = 'shared'", "nothing to match"),
        ("when = [{ attribute = 'uid', liek = 'a' }], grant = 'shared'", "liek"),
    ] {
        let text = format!(
            "[federation]\nname = 'F'\ntoken_service = 'urn:s'\n{}",
            north(&format!("outbound = [{{ {row} }}]"))
        );
        let error =
            description::read("f.toml", text.as_bytes(), &|_| Contract::from_files(Vec::new()))
                .unwrap_err();
        assert!(
            error.to_string().contains("f.toml:12:") && error.message.contains(refusal),
            "{error}"
        );
    }
}

#[test]
fn a_rule_that_comes_to_read_an_identity_opens_its_escalation() {
    let rows = "outbound = [{ when = ['uid'], grant = 'shared' }]\ninbound = [{ when = ['shared'], grant = 'mail' }]\n";
    let [none, unread, read] = [("", "uid"), (rows, "uid"), (rows, "mail")].map(|(rows, asked)| {
        let service =
            format!("services = [{{ name = 's', permit = [{{ when = ['{asked}'] }}] }}]\n");
        federation(&north(&[&service, rows].concat()))
    });
    let opened = |old, new| {
        let effect = EditEffect::between(old, new, now()).unwrap();
        (effect.escalations.len(), effect.opened.errors)
    };
    assert_eq!((opened(&none, &unread), opened(&unread, &read)), ((0, 0), (1, 1)));
}

#[test]
fn values_are_tried_on_a_rows_condition() {
    let fed = federation(&north(
        "outbound = [{ when = ['group like app-*', 'uid like a*'], grant = 'shared', value = '{*}' }]",
    ));
    let (row, _) = fed.all::<Row>().next().unwrap();
    let fates = |at| try_values(&fed, row, at, &["app-x", "app-", "x"].map(String::from)).unwrap();
    let [copied, dropped] = [ValueFate::Copied("x".into()), ValueFate::Dropped(String::new())];
    assert_eq!(fates(0), [copied, dropped, ValueFate::Fails]);
    assert_eq!(fates(1), [ValueFate::Meets, ValueFate::Meets, ValueFate::Fails]);
}
