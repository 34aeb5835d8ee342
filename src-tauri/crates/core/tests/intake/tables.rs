//! Tables as people save them.

use entente_core::formats::import::ImportAs;
use rust_xlsxwriter::{Format, Workbook, Worksheet};

use crate::support::*;

const HEADER: &str = "local attribute,local value,federated attribute,federated value,conditions\n";
const ROWS: [&str; 3] = [
    "role=chef de département and years>=5 → function=director",
    "group=CN=Staff,O=X → function=007",
    "country → country",
];

fn outbound(body: &str) -> entente_core::Result<Vec<String>> {
    take(format!("{HEADER}{body}"), ImportAs::Outbound).map(|(fed, _)| rows(&fed))
}

#[test]
fn every_way_of_saving_gives_the_same_rows() {
    let clean = fixture("mapping.csv");
    let parted =
        |by: &str| clean.replace(',', by).replace(&format!("\"CN=Staff{by}O=X\""), "CN=Staff,O=X");
    let reordered = "Note;FEDERATED_VALUE;Federated-Attribute;localValue;Local  Attribute;When\n\
        x;director;function;chef de département;https://harbour.example/claims/role;years >= 5\n\
        ;007;function;CN=Staff,O=X;Group\n;;country;;country;\nonly a remark;;;;;\n";
    let variants: [Vec<u8>; 14] = [
        clean.clone().into(),
        format!("\u{FEFF}{}", clean.replace('\n', "\r\n")).into(),
        clean.replace('\n', "\r").into(),
        utf16(&parted("\t")),
        clean.chars().map(|c| c as u8).collect(),
        parted(";").into(),
        format!("sep=|\n{}", parted("|")).into(),
        format!("Mapping, final\n\n{}", clean.replace('\n', "\n,,,,\n\n")).into(),
        clean.replace("role,", " role , ").replace(",007", ", \"007\"").into(),
        clean.replace("007", "=\"007\"").into(),
        format!("```csv\n{clean}```\n").into(),
        clean.replace('é', "e\u{301}").into(),
        parted(" | ").replacen('\n', "\n--- | :--- | --- | --- | ---\n", 1).into(),
        reordered.into(),
    ];
    for bytes in variants {
        let shown = String::from_utf8_lossy(&bytes).into_owned();
        assert_eq!(rows(&take(bytes, ImportAs::Outbound).unwrap().0), ROWS, "{shown}");
    }
}

#[test]
fn inbound_reads_the_same_columns_the_other_way() {
    let (fed, _) =
        take(format!("{HEADER}role,pilot,function,007,country"), ImportAs::Inbound).unwrap();
    assert_eq!(rows(&fed), ["function=007 and country → role=pilot"]);
}

#[test]
fn and_joins_conditions_but_does_not_cut_a_value() {
    let rows = outbound("role,pilot,function,007,group=Research and Development and years<3");
    let fed = take(format!("{HEADER}role,pilot,function,007,group=R and D"), ImportAs::Outbound);
    assert_eq!(
        rows.unwrap(),
        ["role=pilot and group=Research and Development and years<3 → function=007"]
    );
    assert_eq!(fed.unwrap().0.all::<entente_core::model::Row>().next().unwrap().1.when.len(), 2);
}

#[test]
fn what_is_ambiguous_is_refused_with_row_and_column() {
    for (body, says) in [
        ("\nrole,pilott,function,007", "file:3:2: row 3, column B (local value): unknown value"),
        ("rol,pilot,function,007", "row 2, column A (local attribute): unknown attribute"),
        (",,function,007", "row 2, column A (local attribute): the attribute is missing"),
        ("role,pilot,function,", "row 2, column D (federated value): this value is empty"),
        ("role,pilot", "row 2, column C (federated attribute): the attribute is missing"),
        ("group,CN=Staff,O=X,function,007,years>1", "row 2, column F: this row has more cells"),
        ("group,\"open,function,007\ncountry,,country,", "row 2, column B: a quote opens here"),
        ("group,\"a\nb\",function,007\nx,,country,", "row 3, column A"),
        ("role,pilot,function,007,group=a or group=b", "column E (conditions): `group=a or"),
        ("role,pilot,function,007,group!=a", "is a negation"),
        ("years,,country,", "row 2: `years` is integer and cannot be copied"),
    ] {
        assert_refused(outbound(body), says);
    }
    for (from, to, says) in [
        ("local value", "local vaule", "column B (local vaule): `local vaule` is nearly"),
        ("conditions", "extra conditions", "column E"),
        ("federated value", "theirs", "the column `federated value` is missing"),
        ("conditions", "Local Value", "column E (Local Value): this column is there twice"),
    ] {
        assert_refused(take(HEADER.replace(from, to), ImportAs::Outbound), says);
    }
    assert_refused(read(b"name\n\xf0\xee\xeb\xfc\n"), "file:2");
}

#[test]
fn what_is_missing_is_declared_only_when_asked() {
    let (fed, foreign) = (ports(), read(format!("{HEADER}rank,mate,function,officer")).unwrap());
    let mut request = harbour(&fed, ImportAs::Outbound);
    assert_refused(import(&fed, &foreign, &request), "unknown attribute of Harbour: `rank`");
    request.declare = true;
    let (fed, plan) = import(&fed, &foreign, &request).unwrap();
    assert_eq!(rows(&fed), ["rank=mate → function=officer"]);
    let kinds = plan.items.iter().map(|item| item.kind);
    assert_eq!(Vec::from_iter(kinds), ["attribute", "value", "outbound row"]);
}

#[test]
fn a_plan_warns_of_the_escalation_that_it_opens() {
    let (fed, _) =
        take(format!("{HEADER}role,pilot,function,director"), ImportAs::Outbound).unwrap();
    let inbound = read(format!("{HEADER}role,chef de département,function,director")).unwrap();
    let (_, plan) = import(&fed, &inbound, &harbour(&fed, ImportAs::Inbound)).unwrap();
    assert!(plan.escalations.concat().contains("role=chef de département"), "{plan:?}");
}

fn workbook(fill: impl Fn(&mut Worksheet)) -> Vec<u8> {
    let mut book = Workbook::new();
    book.add_worksheet().write(0, 0, "Read me").unwrap();
    let sheet = book.add_worksheet();
    sheet.write_row(1, 0, HEADER.trim().split(',')).unwrap();
    sheet.write_row(2, 0, ["group", "a", "function", "director"]).unwrap();
    fill(sheet);
    book.save_to_buffer().unwrap()
}

#[test]
fn a_workbook_is_read_as_it_shows() {
    let bytes = workbook(|sheet| {
        sheet.merge_range(2, 0, 3, 0, "group", &Format::new()).unwrap();
        sheet.write_with_format(2, 3, 7, &Format::new().set_num_format("000")).unwrap();
        sheet.write(3, 1, 42).unwrap().write(3, 2, "function").unwrap().write(3, 3, true).unwrap();
    });
    let (fed, _) = take(bytes, ImportAs::Outbound).unwrap();
    assert_eq!(rows(&fed), ["group=a → function=007", "group=42 → function=true"]);
    for (format, says) in [("d-mmm", "a date"), ("0%", "a number that is shown")] {
        let bytes = workbook(|sheet| {
            sheet.write_with_format(2, 1, 45000, &Format::new().set_num_format(format)).unwrap();
        });
        let says = format!("sheet `Sheet2`, row 3, column B (local value): the cell holds {says}");
        assert_refused(take(bytes, ImportAs::Outbound), &says);
    }
}

#[test]
fn users_come_in_three_layouts_and_a_change_names_what_is_lost() {
    for table in [
        "Users\nUser,Role,group,phone\nu1,pilot,\"CN=Staff,O=X\",1\nu1,,007,\n",
        "user;attribute;value\nu1;role;pilot\nu1;group;CN=Staff,O=X\nu1;group;007\n",
        "name\tholds\nu1\trole=pilot; group=CN=Staff,O=X; group=007\n",
    ] {
        let (fed, _) = take(table, ImportAs::Users).unwrap();
        assert_eq!(users(&fed), ["u1: role=pilot and group=CN=Staff,O=X and group=007"]);
        let update = read("user,group\nu1,007").unwrap();
        let (fed, plan) = import(&fed, &update, &harbour(&fed, ImportAs::Users)).unwrap();
        assert_eq!(users(&fed), ["u1: group=007 and role=pilot"]);
        assert_eq!(plan.items[0].detail, "loses group=CN=Staff,O=X");
    }
    assert_refused(take("user,group\nu1,a;b", ImportAs::Users), "one value or several");
    assert_refused(take("user,rank\nu1,a", ImportAs::Users), "row 1, column B (rank)");
}

#[test]
fn a_table_of_attributes_adds_changes_and_skips() {
    let table = "Name,Values,Label\nrole,pilot; cook,Rôle\ngroup,,\nunit,\"CN=Staff,O=X\",\n";
    let (_, plan) = take(table, ImportAs::Attributes).unwrap();
    let details = plan.items.iter().map(|item| format!("{:?} {}", item.effect, item.detail));
    let expected = [
        "Change gains the values cook; is labelled “Rôle”",
        "Skip is there already",
        "Add urn:entente:Harbour:unit, 1 value",
    ];
    assert_eq!(Vec::from_iter(details), expected);
}

#[test]
fn one_import_takes_each_row_in_its_own_direction() {
    let header = HEADER.replace('\n', ",direction\n");
    let table = format!(
        "{header}role,pilot,function,director,years>=5,Outbound\ngroup,x,function,007,,IN\ncountry,,country,,,\n"
    );
    assert_eq!(read(&table).unwrap().readings()[0], ImportAs::Both);
    let expected = [
        "role=pilot and years>=5 → function=director",
        "function=007 → group=x",
        "country → country",
        "country → country",
    ];
    assert_eq!(rows(&take(&table, ImportAs::Both).unwrap().0), expected);
    assert_refused(take(fixture("mapping.csv"), ImportAs::Both), "row 2, column E");
    // What states no direction opens only one, unless more is asked for.
    assert_eq!(read(fixture("mapping.csv")).unwrap().readings()[0], ImportAs::Outbound);
    let inbound = format!("{header}group,x,function,007,,Inbound\n");
    assert_eq!(read(inbound).unwrap().readings()[0], ImportAs::Inbound);
}

#[test]
fn an_empty_value_and_a_star_are_pointed_out() {
    let table =
        format!("{HEADER}country,,country,,\nrole,,function,director,\ngroup,*,function,007,");
    let (_, plan) = take(table, ImportAs::Outbound).unwrap();
    assert_eq!(
        plan.notes,
        [
            "Row 3 holds for any value of role.",
            "`*` is that very value. For any, leave the cell empty."
        ]
    );
}

#[test]
fn a_table_has_patterns_with_columns_for_the_rest() {
    let head = "local attribute,local value,federated attribute,federated value,conditions,except,ignore_case,value\n";
    let taken = |rows: &str| {
        let (fed, table) = (ports(), read(format!("{head}{rows}")).unwrap());
        let mut request = harbour(&fed, ImportAs::Outbound);
        request.declare = true;
        import(&fed, &table, &request)
    };
    let (fed, plan) = taken(
        "group like app-*,,right,,,app-test;app-x*,yes,urn:{*}\n\
         group,,right,member,,guests,,\n\
         group,Staff,right,staff,group=a and mail like *@x,,,\n\
         group,b*,right,b,,,,\n",
    )
    .unwrap();
    let expected = [
        r#"group like app-* except "app-test", "app-x*" ignoring case → right as urn:{*}"#,
        "group like * except guests → right=member",
        "group=Staff and group=a and mail like *@x → right=staff",
        "group=b* → right=b",
    ];
    assert_eq!(rows(&fed), expected);
    assert!(told(&plan).contains("write the attribute as `group like b*`"));
    assert_refused(taken("group like a*,x,right,,,,,\n"), "no value beside it");
    assert_refused(taken("group,x,right,y,,guests,,\n"), "has no pattern");
    assert_refused(taken("group,,right,,,,,{*}\n"), "one star");
}
