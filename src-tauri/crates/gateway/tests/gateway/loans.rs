//! What users lend and revoke, beside the administrator's history.

use std::sync::Arc;

use entente_core::changes::Edit;
use entente_core::io::audit::{AuditLog, AuditQuery};
use entente_core::io::workspace::Workspace;
use entente_core::model::{Domain, Federation, Id, Loan, Record, User};
use entente_core::runtime::AuditEvent;
use entente_core::{ErrorCode, Result};

use crate::support::*;

const STEEL: &str = "steel/orders";
const CHIPS: &str = "chips/orders";

/// The example with one loan: bea's to paul, for this service.
fn supply(service: &str) -> Arc<Federation> {
    edited("supply", |text| {
        let loan =
            format!("{{ from = 'bea', to = 'paul', service = '{service}', until = 2027-03-31 }}");
        text.replace(between(&text, "loans = [", "]"), &loan)
    })
}

/// Whether bea's request was done.
fn ask(served: &Served, verb: &str, borrower: &str, service: &str) -> bool {
    let body = format!(
        "<{verb} xmlns='urn:entente:gateway'><To>{borrower}</To><Service>{service}</Service><Until>2027-03-02</Until></{verb}>"
    );
    let reply = served.post("/domains/maker/authorization", &served.first("maker/bea"), &body);
    reply.contains(&format!("{verb}Response"))
}

fn paul_may(served: &Served, service: &str) -> bool {
    let kind = "<t:TokenType>urn:entente:gateway:authorization</t:TokenType>";
    served.issue("maker", &served.first("maker/paul"), service, kind).is_ok()
}

/// Opening checks every rule and checksum.
fn open(served: &Served) -> Workspace {
    Workspace::open(&served.workspace()).unwrap()
}

fn loans(fed: &Federation) -> Vec<String> {
    let told = |loan: &Loan| format!("{} {}", fed.name_of(loan.to), fed.name_of(loan.service));
    fed.all::<Loan>().map(|(_, loan)| told(loan)).collect()
}

fn first_loan(served: &Served) -> (Id, Loan) {
    served.fed.all::<Loan>().map(|(id, loan)| (id, loan.clone())).next().unwrap()
}

fn add(record: impl Into<Record>) -> Edit {
    Edit::Add { record: record.into() }
}

fn code(step: Result<String>) -> ErrorCode {
    step.unwrap_err().code
}

#[test]
fn undo_and_redo_pass_over_what_users_did() {
    let served = Served::of(supply(STEEL));
    served.edit(add(Domain::new("new")));
    assert!(ask(&served, "Lend", "paul", CHIPS) && ask(&served, "Revoke", "paul", CHIPS));
    assert_eq!(open(&served).undo().unwrap(), "Add domain new");
    assert_eq!(code(open(&served).undo()), ErrorCode::NothingToUndo);
    assert!(!paul_may(&served, CHIPS));

    assert!(ask(&served, "Lend", "paul", CHIPS));
    assert_eq!(open(&served).redo().unwrap(), "Add domain new");
    assert!(paul_may(&served, CHIPS));
}

#[test]
fn no_step_through_the_history_brings_back_a_revoked_loan() {
    let edits: [fn(Id, Loan) -> Edit; 3] = [
        |id, loan| {
            let mut longer = loan.clone();
            longer.until = longer.until.tomorrow().unwrap();
            Edit::Update { id, before: Box::new(loan.into()), after: Box::new(longer.into()) }
        },
        |id, _| Edit::Remove { id, cascade: true },
        |_, loan| add(loan),
    ];
    for edit in edits {
        let served = Served::of(supply(STEEL));
        let (id, loan) = first_loan(&served);
        served.edit(edit(id, loan));
        if !paul_may(&served, STEEL) {
            assert!(ask(&served, "Lend", "paul", STEEL));
        }
        assert!(ask(&served, "Revoke", "paul", STEEL));
        assert!(ask(&served, "Lend", "paul", CHIPS) && ask(&served, "Revoke", "paul", CHIPS));
        let steps: [fn(&mut Workspace); 4] = [
            |it| drop(it.undo().unwrap()),
            |it| drop(it.redo().unwrap()),
            |it| drop(it.return_to(1).unwrap()),
            |it| drop(it.return_to(2).unwrap()),
        ];
        for step in steps {
            step(&mut open(&served));
            assert_eq!(loans(open(&served).federation()), [""; 0]);
            assert!(!paul_may(&served, STEEL));
        }
        assert_eq!(loans(&open(&served).federation_at(1).unwrap()), ["maker/paul steel/orders"]);
    }
}

#[test]
fn a_users_loan_outlasts_a_return_but_not_its_borrower() {
    let backs: [fn(&mut Workspace); 2] =
        [|it| drop(it.undo().unwrap()), |it| drop(it.return_to(1).unwrap())];
    for back in backs {
        let served = Served::of(supply(STEEL));
        let paul = served.fed.find_user("maker/paul").unwrap();
        let mut nina = served.fed.require::<User>(paul).unwrap().clone();
        nina.name = "nina".to_owned();
        served.edit(add(nina));
        assert!(ask(&served, "Lend", "nina", CHIPS) && ask(&served, "Lend", "paul", CHIPS));
        let foreseen = loans(&open(&served).federation_on_return(1).unwrap());
        back(&mut open(&served));
        assert_eq!(foreseen, ["maker/paul steel/orders", "maker/paul chips/orders"]);
        assert_eq!(loans(open(&served).federation()), foreseen);
    }
}

#[test]
fn lending_and_revoking_do_not_grow_the_workspace_and_are_each_logged() {
    let served = Served::of(supply(STEEL));
    let mut watcher = open(&served);
    let size = || {
        let file = rusqlite::Connection::open(served.workspace()).unwrap();
        let rows = "SELECT (SELECT count(*) FROM history), (SELECT count(*) FROM change)";
        file.query_row(rows, [], |row| Ok((row.get::<_, u32>(0)?, row.get::<_, u32>(1)?))).unwrap()
    };
    for _ in 0..10 {
        assert!(ask(&served, "Lend", "paul", CHIPS) && watcher.refresh().unwrap());
        assert_eq!(loans(watcher.federation()).len(), 2);
        assert!(ask(&served, "Revoke", "paul", CHIPS) && ask(&served, "Lend", "anke", CHIPS));
        assert!(ask(&served, "Revoke", "anke", CHIPS) && watcher.refresh().unwrap());
        assert_eq!((loans(watcher.federation()).len(), size()), (1, (2, 1)));
    }
    assert_eq!(watcher.replacements(), 0);
    let newest = watcher.revision();
    assert_eq!(loans(&watcher.federation_before(newest).unwrap()).len(), 1);
    let mut query = AuditQuery::default();
    query.event = Some(AuditEvent::Lent);
    assert_eq!(served.log(&query).len(), 20);
}

#[test]
fn a_revocation_that_an_earlier_release_recorded_is_not_undone() {
    let served = Served::of(supply(STEEL));
    let revocation = Edit::Batch {
        summary: "Revoke the loan of place of steel/orders to maker/paul".to_owned(),
        edits: vec![Edit::Remove { id: first_loan(&served).0, cascade: true }],
    };
    let reason = Some("Asked by maker/bea through the gateway");
    open(&served).apply_because(revocation, reason).unwrap();
    assert_eq!(code(open(&served).undo()), ErrorCode::NothingToUndo);
    assert!(!open(&served).return_to(1).unwrap().changed);
}

/// `fixtures/formats/4/undone-borrower.entente` is the supply example, in which nina was added and
/// was lent to. Then a release that knows no users' loans undid her adding.
#[test]
fn a_loan_whose_borrower_an_earlier_release_undid_ends_on_opening() {
    let folder = tempfile::TempDir::new().unwrap();
    let (path, fixtures) = (folder.path().join("a.entente"), env!("CARGO_MANIFEST_DIR"));
    std::fs::copy(format!("{fixtures}/../../../fixtures/formats/4/undone-borrower.entente"), &path)
        .unwrap();
    assert_eq!(
        Workspace::open(&path).unwrap().redo().unwrap(),
        "Import 1 user into maker from u.csv"
    );
    let left = loans(Workspace::open(&path).unwrap().federation());
    assert_eq!(left, ["maker/paul steel/orders", "maker/anke steel/orders"]);
}

#[test]
fn a_loan_that_cannot_be_logged_is_not_made() {
    let served = Served::of(supply(STEEL));
    let token = served.first("maker/bea");
    let holder = rusqlite::Connection::open(AuditLog::path_of(&served.workspace())).unwrap();
    holder.execute_batch("BEGIN IMMEDIATE").unwrap();
    let body = format!(
        "<Lend xmlns='urn:entente:gateway'><To>paul</To><Service>{CHIPS}</Service><Until>2027-03-02</Until></Lend>"
    );
    let reply = served.post("/domains/maker/authorization", &token, &body);
    assert!(reply.contains("cannot be served now"), "{reply}");
    holder.execute_batch("ROLLBACK").unwrap();
    assert_eq!((open(&served).revision(), paul_may(&served, CHIPS)), (1, false));
    assert!(ask(&served, "Lend", "paul", CHIPS) && paul_may(&served, CHIPS));
}

#[cfg(unix)]
#[test]
fn the_gateway_serves_the_file_that_is_there_now() {
    let served = Served::of(supply(STEEL));
    let (path, other) = (served.workspace(), served.workspace().with_extension("backup"));
    let token = served.first("maker/paul");
    assert!(paul_may(&served, STEEL) && !paul_may(&served, CHIPS));
    Workspace::create(&other, &supply(CHIPS)).unwrap();
    std::fs::rename(&other, &path).unwrap();
    assert!(!paul_may(&served, STEEL) && paul_may(&served, CHIPS));

    std::fs::rename(&path, &other).unwrap();
    let kind = "<t:TokenType>urn:entente:gateway:authorization</t:TokenType>";
    assert_refused(served.issue("maker", &token, CHIPS, kind), "cannot read the file");
    std::fs::rename(&other, &path).unwrap();
    assert!(ask(&served, "Revoke", "paul", CHIPS));
    assert_eq!(loans(open(&served).federation()), [""; 0]);
}

#[test]
fn a_description_neither_ends_a_users_loan_nor_brings_back_a_revoked_one() {
    use entente_core::operations::apply::{ApplySource, apply, plan};
    let served = Served::of(supply(STEEL));
    let applied = |source| {
        let mut workspace = open(&served);
        let plan = plan(&mut workspace, &ApplySource::new("a.toml", source), None).unwrap();
        let seen = workspace.version();
        apply(&mut workspace, plan.clone(), seen, None).unwrap();
        (loans(workspace.federation()).len(), plan.notes().concat())
    };
    let before = open(&served).federation().clone();
    assert!(ask(&served, "Lend", "paul", CHIPS));
    let (lent, between) = (open(&served).federation().clone(), jiff::Timestamp::now());
    assert!(matches!(applied(before), (2, note) if note.contains("a user lent it")));
    assert!(ask(&served, "Revoke", "paul", CHIPS));
    assert!(matches!(applied(lent), (1, note) if note.contains("may have revoked")));
    // Both requests are one entry by now, so the state between them is not known.
    assert!(open(&served).federation_as_of(between).unwrap().1.doubts[0].contains("loans"));
}
