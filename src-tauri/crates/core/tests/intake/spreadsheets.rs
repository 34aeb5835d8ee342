//! Nothing in a table is passed over in silence, and nothing that is passed over widens a row.

use entente_core::Result;
use entente_core::changes::import::ImportPlan;
use entente_core::formats::import::{ColumnChoice, ImportAs};
use rust_xlsxwriter::{Format, Workbook, Worksheet};

use crate::support::*;

const HEADER: &str = "local attribute,local value,federated attribute,federated value";
const OFFICER: &str = "role=officer → function=clerk";

fn outbound(bytes: impl AsRef<[u8]>) -> Result<(Vec<String>, String)> {
    into_city("files", bytes, ImportAs::Outbound, |_| {})
        .map(|(fed, plan)| (rows(&fed), told(&plan)))
}

fn with_columns(text: &str, reading: ImportAs, columns: &[(&str, &str)]) -> Result<ImportPlan> {
    let columns = Vec::from_iter(columns.iter().map(|&(it, means)| ColumnChoice::new(it, means)));
    into_city("files", text, reading, |request| request.columns = columns).map(|it| it.1)
}

fn fill(sheet: &mut Worksheet, lines: &[&str]) {
    for (row, line) in (0..).zip(lines) {
        sheet.write_row(row, 0, line.split(',')).unwrap();
    }
}

/// A mapping of the officer and, in row 3, the intern.
fn book(change: impl Fn(&mut Worksheet)) -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    let header = format!("{HEADER},conditions,remarks");
    fill(
        sheet,
        &[&header, "role,officer,function,clerk", "role,intern,function,head,status=active"],
    );
    change(sheet);
    book.save_to_buffer().unwrap()
}

#[test]
fn a_withdrawn_row_is_left_out_and_listed() {
    let (struck, plain) = (Format::new().set_font_strikethrough(), Format::new());
    let words = [(&struck, "intern"), (&plain, " chief")];
    let cases = [
        (fault("files/hidden-row.xlsx"), "row 3 is hidden"),
        (fault("files/struck-row.xlsx"), "row 3 is struck out"),
        (book(|it| drop(it.set_row_height(2, 0))), "row 3 is hidden"),
        (
            book(|it| drop(it.write_with_format(2, 4, "status=active", &struck))),
            "row 3 is partly struck",
        ),
        (book(|it| drop(it.write_rich_string(2, 1, &words))), "row 3 is partly struck"),
    ];
    for (bytes, says) in cases {
        let (rows, told) = outbound(bytes).unwrap();
        assert_eq!(rows, [OFFICER], "{says}");
        assert!(told.contains(says), "{told}");
    }
    let remark = book(|it| drop(it.write_with_format(2, 5, "ask again", &struck)));
    assert_eq!(outbound(remark).unwrap().0.len(), 2);
    let text = format!(
        "{HEADER},Decision\nrole,officer,function,clerk,ok\nrole,intern,function,head,Rejected"
    );
    let (rows, told) = outbound(text).unwrap();
    assert_eq!(rows, [OFFICER]);
    assert!(told.contains("row 3 says “Decision: Rejected”"), "{told}");
}

#[test]
fn a_hidden_sheet_is_left_out_and_a_hidden_condition_still_holds() {
    let mut workbook = Workbook::new();
    fill(workbook.add_worksheet(), &[HEADER, "role,officer,function,clerk"]);
    let old = workbook.add_worksheet().set_name("outbound").unwrap().set_hidden(true);
    fill(old, &[HEADER, "role,intern,function,head"]);
    let (rows, told) = outbound(workbook.save_to_buffer().unwrap()).unwrap();
    assert_eq!(rows, [OFFICER]);
    assert!(told.contains("“outbound” is hidden"), "{told}");

    let (rows, told) = outbound(book(|it| drop(it.set_column_hidden(4)))).unwrap();
    assert_eq!(rows[1], "role=intern and status=active → function=head");
    assert!(told.contains("“conditions” is hidden, and is read"), "{told}");
}

#[test]
fn a_sheet_is_read_only_in_the_direction_that_it_says() {
    assert_refused(outbound(fault("files/named-inbound.xlsx")), "the sheet says inbound");
    let named = book(|it| drop(it.set_name("City in-bound (v2)")));
    assert_refused(outbound(named), "the sheet says inbound");
    let text = format!("Incoming rows\n{HEADER}\nrole,officer,function,clerk");
    assert_refused(outbound(text), "the heading says inbound");
    let both = into_city("files", fault("files/named-inbound.xlsx"), ImportAs::Both, |_| {});
    assert_eq!(rows(&both.unwrap().0), ["function=clerk → role=officer"]);
}

#[test]
fn a_condition_that_would_be_dropped_is_refused_at_its_cell() {
    assert_refused(outbound(fault("files/no-header-above.csv")), "row 2, column F");
    assert_refused(outbound(book(|it| drop(it.write(1, 7, "if active")))), "row 2, column H");
    for (titles, cells, says) in [
        ("Notes", "only if status=active", "row 2, column E (Notes)"),
        ("status", "active", "row 2, column E (status)"),
        ("conditions,when", ",status=active", "there already"),
    ] {
        assert_refused(
            outbound(format!("{HEADER},{titles}\nrole,officer,function,clerk,{cells}")),
            says,
        );
    }
    let indexed = format!(",{HEADER}\n0,role,officer,function,clerk");
    assert_eq!(outbound(indexed).unwrap().0, [OFFICER]);
}

#[test]
fn columns_in_the_users_own_words_are_read_or_named() {
    let (rows, said) = outbound(fault("files/own-words.csv")).unwrap();
    assert_eq!(rows, [OFFICER]);
    assert!(said.contains("“Our attribute” is taken as City's"), "{said}");

    let text =
        "Zuordnung\nMerkmal;Wert;Ziel;Zielwert;Notiz\nrole;officer;function;clerk;status=leave";
    assert_refused(with_columns(text, ImportAs::Outbound, &[]), "is a header for a mapping");
    let mut columns = vec![
        ("merkmal", "local attribute"),
        ("local value", "Wert"),
        ("C", "federated attribute"),
        ("Zielwert", "federated-value"),
    ];
    assert_refused(with_columns(text, ImportAs::Outbound, &columns), "reads as a condition");
    columns.push(("Notiz", "ignore"));
    let plan = with_columns(text, ImportAs::Outbound, &columns).unwrap();
    assert_eq!((plan.added, &*plan.items[0].name), (1, OFFICER));
    assert_refused(with_columns(text, ImportAs::Outbound, &[("Wort", "local value")]), "`Wort`");
    assert_refused(with_columns(text, ImportAs::Outbound, &[("Wert", "worth")]), "`worth`");

    let columns = [("Konto", "user"), ("Rolle", "role")];
    let plan = with_columns("Konto,Rolle\nzoe,chief", ImportAs::Users, &columns).unwrap();
    assert!(told(&plan).contains("zoe holds role=chief"));
}

#[test]
fn a_pattern_is_said_to_be_an_exact_value() {
    let pattern = format!("{HEADER},conditions\nrole,chief,function,head,mail=^.+@city$");
    for (bytes, value) in [(fault("files/star.csv"), "staff@*"), (pattern.into(), "^.+@city$")] {
        let (_, plan) =
            into_city("files", bytes, ImportAs::Outbound, |it| it.declare = true).unwrap();
        assert!(told(&plan).contains(&format!("`{value}` is an exact value")), "{}", told(&plan));
    }
}

#[test]
fn a_configuration_file_is_never_a_table() {
    assert_refused(read(fault("files/proxy-attributes.yaml")), "is no table");
    for text in ["---\nkeep: [uid, name, mail]\nuser: x", "[user]\n  name = Zoe", "- name\n- user"]
    {
        assert_refused(read(text), "is no table");
    }
    assert_refused(read("Dear all,\nname:\nplease fill it in"), "not a kind of file");
}

#[test]
fn a_table_past_the_limit_of_columns_is_told_so() {
    for first in ["user", "user (login)", "Konto"] {
        assert_refused(read(format!("{first}{}\nzoe", ",a".repeat(2_000))), "2000 columns");
    }
    assert_refused(
        read(book(|it| drop(it.write(1, 2_000, "x")))),
        "row 2: the table has more than 2000",
    );
}
