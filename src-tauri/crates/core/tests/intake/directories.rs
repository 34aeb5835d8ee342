//! Users as directories and identity providers export them.

use entente_core::Result;
use entente_core::formats::description;
use entente_core::formats::import::{ImportAs, TableFormat, table_files};
use entente_core::io::files;

use crate::support::*;

/// The users of City afterwards, and all that the plan says.
fn people(folder: &str, bytes: impl AsRef<[u8]>, declare: bool) -> Result<(Vec<String>, String)> {
    let taken = into_city(folder, bytes, ImportAs::Users, |request| request.declare = declare);
    taken.map(|(fed, plan)| (users(&fed), told(&plan)))
}

const ZOE: &str = "zoe: role=officer and group=staff";

#[test]
fn users_are_named_by_their_accounts() {
    let (users, _) = people("files", fault("files/namesakes.csv"), true).unwrap();
    assert_eq!(users, ["sexample: role=chief", "sexample2: role=intern"]);
    let (users, _) = people("exports", fault("exports/entra-users.csv"), false).unwrap();
    assert_eq!(users, [ZOE, "max@city.example: role=officer"]);
    for text in [
        "Name,Mail,role\nSam,a@x,chief\nSam,b@x,intern",
        "SamAccountName,DistinguishedName,role\nsam,DC=a,chief\nsam,DC=b,intern",
    ] {
        assert_refused(people("files", text, false), "two people");
    }
    let (_, told) = people("files", "Name,role\nSam,chief\nSam,intern", false).unwrap();
    assert!(told.contains("taken as one user, with the claims of all: Sam"), "{told}");
}

#[test]
fn a_column_is_found_by_an_attributes_label() {
    let text = String::from_utf8(fault("files/federation.toml")).unwrap();
    let fed = described(&text.replace(
        "{ name = \"status\"",
        "{ name = \"m\", label = \"E-Mail Address\" }, { name = \"status\"",
    ));
    let foreign = read("user,e-mail address\nzoe,z@x").unwrap();
    let (fed, _) = import(&fed, &foreign, &city(&fed, ImportAs::Users)).unwrap();
    assert_eq!(users(&fed), ["zoe: m=z@x"]);
}

#[test]
fn csvde_is_decoded_and_our_own_such_values_come_back() {
    assert_eq!(people("files", fault("files/csvde.csv"), true).unwrap().0, ["zoe: role=Trésorier"]);
    let text = "DN,objectGUID,sAMAccountName,role\n\"CN=Z,DC=x\",X'ff00',X'7a6fc3a9',chief;X'c3a9'";
    assert_eq!(people("files", text, true).unwrap().0, ["zoé: role=chief and role=é"]);
    assert_refused(people("files", "user,role\nzoe,X'ff00'", true), "binary data");

    let text = "user,role\nzoe,'X'41'\nmax,'System.Object[]";
    let (fed, _) = into_city("files", text, ImportAs::Users, |it| it.declare = true).unwrap();
    assert_eq!(users(&fed), ["zoe: role=X'41'", "max: role=System.Object[]"]);
    for format in [TableFormat::Csv, TableFormat::Xlsx] {
        let (_, bytes) = table_files(&fed, None, format).unwrap().pop().unwrap();
        assert_eq!(people("files", bytes, true).unwrap().0, users(&fed));
    }
}

#[test]
fn a_list_that_the_export_lost_is_refused() {
    assert_refused(people("exports", fault("exports/powershell-list.csv"), true), "lost the list");
    for name in ["System.Object[]", "System.Collections.Generic.List`1[System.String]"] {
        let text = format!("#TYPE Selected.User\nuser,group\nzoe,{name}");
        assert_refused(people("exports", text, true), "row 3, column B (group)");
    }
    assert_refused(
        people("exports", "user,group\nzoe,\"{a, b...}\"", true),
        "one value or several",
    );
}

#[test]
fn a_disabled_account_is_skipped_and_counted() {
    let (users, told) = people("exports", fault("exports/disabled-user.csv"), true).unwrap();
    assert_eq!(users, [ZOE]);
    assert!(
        told.contains("max is disabled (Enabled is False)") && told.contains("1 disabled account")
    );
    for (title, off, on) in [
        ("accountEnabled", "FALSCH", "true"),
        ("userAccountControl", "66050", "512"),
        ("Block credential", "True", "False"),
        ("Status", "Suspended", "Active"),
        ("accountExpires", "132223104000000000", "9223372036854775807"),
    ] {
        let text = format!("user,{title},role\nmax,{off},chief\nmax,,officer\nann,{on},chief");
        assert_eq!(people("exports", text, true).unwrap().0, [ZOE, "ann: role=chief"], "{title}");
    }
    let (_, told) = people("exports", "user,Enabled,role\nzoe,no,chief", false).unwrap();
    assert!(told.contains("still a user here: zoe"), "{told}");
    assert_refused(
        people("exports", "user,Enabled,role\nmax,later,chief", false),
        "row 2, column B",
    );
}

#[test]
fn a_directorys_entries_are_users() {
    let both = "zoe: role=officer and role=chief";
    assert_eq!(people("files", fault("files/users.ldif"), false).unwrap().0, [both]);
    let text = "version: 1\n# all\ndn: ou=people\nobjectClass: organizationalUnit\n\n\
        dn: uid=zoe,ou=people\nobjectClass: person\nuid: z\nuid: zoe\nROLE: offi\n cer\n\
        role:: Y2hpZWY=\nuserPassword: secret\njpegPhoto:: /9j/\n\nref: ldap://other\n\n\
        dn: cn=Max\nobjectClass: user\nsAMAccountName: max\nuserAccountControl: 514\nrole: chief\n\n\
        dn: cn=PC\nobjectClass: user\nobjectClass: computer\nsAMAccountName: pc$\n\n\
        dn: uid=ann\nchangetype: modify\ndelete: role\nrole: chief\n-\n\nsearch: 2\nresult: 4 Size limit exceeded\n";
    let (users, told) = people("files", text.replace('\n', "\r\n"), true).unwrap();
    assert_eq!(users, [both]);
    for says in
        ["max is disabled", "cn=PC", "is a change to an entry", "userPassword", "Size limit"]
    {
        assert!(told.contains(says), "{says}: {told}");
    }
    assert_refused(
        people("files", "dn: uid=a,o=x\nuid: a\n\ndn: uid=a,o=y\nuid: a", false),
        "file:4",
    );
    assert_refused(people("files", "dn: uid=a\nuid: a\nrole: boss", false), "file:3");
    assert_refused(
        people("files", "dn: uid=a\nuid: a\nrole;range=0-9: chief", false),
        "only some values",
    );
}

#[test]
fn a_token_says_what_is_odd_about_it() {
    let token =
        |name: &str| people("exports", fault(&format!("exports/{name}.xml")), false).unwrap();
    let (users, told) = token("groups-overage");
    assert_eq!(users, [ZOE]);
    assert!(told.contains("The token is incomplete"), "{told}");
    let (users, told) = token("comma-roles");
    assert_eq!(users, ["zoe: role=officer,chief"]);
    assert!(told.contains("“officer,chief” is one value of role"), "{told}");
    let (users, told) = token("transient-id");
    assert_eq!(users, ["zoe: uid=zoe and role=chief"]);
    assert!(told.contains("named by uid"), "{told}");
}

#[test]
fn a_description_of_100_000_users_reads_back() {
    let roles = Vec::from_iter((0..10).map(|role| format!("\"group=g{role}\""))).join(", ");
    let listed = String::from_iter(
        (0..100_000).map(|it| format!("  {{ name = \"u{it}\", holds = [{roles}] }},\n")),
    );
    let text = String::from_utf8(fault("exports/federation.toml")).unwrap();
    let fed = described(&text.replace("users = [", &format!("users = [\n{listed}")));
    let folder = tempfile::tempdir().unwrap();
    let path = files::export_description(&fed, folder.path()).unwrap();
    let back = files::read_federation(&path).unwrap();
    assert!(description::write(&back, &|_| None) == std::fs::read_to_string(path).unwrap());
    assert_eq!(back.all::<entente_core::model::User>().count(), 100_001);
}
