//! Small federations, and importing into them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use entente_core::changes::import::{Destination, ImportPlan, ImportRequest};
use entente_core::formats::description;
use entente_core::formats::import::{ImportAs, ImportFile};
use entente_core::model::{Federation, Row, User};
use entente_core::{Error, Result};

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../..").join(path)
}

pub fn fixture(name: &str) -> String {
    std::fs::read_to_string(repository("fixtures/intake").join(name)).unwrap()
}

pub fn described(text: &str) -> Arc<Federation> {
    let no_contracts = |_: &str| Err(Error::new(entente_core::ErrorCode::Io, "no contracts"));
    Arc::new(description::read("test.toml", text.as_bytes(), &no_contracts).unwrap())
}

/// The federation Ports, with the domain Harbour and no rows.
pub fn ports() -> Arc<Federation> {
    described(&fixture("federation.toml"))
}

pub fn harbour(fed: &Federation, reading: ImportAs) -> ImportRequest {
    ImportRequest::new(Destination::Domain { id: fed.find_domain("Harbour").unwrap() }, reading)
}

pub fn read(bytes: impl AsRef<[u8]>) -> Result<ImportFile> {
    ImportFile::read("file", bytes.as_ref())
}

/// Each attribute of a file, as `name uri`.
#[track_caller]
pub fn declared(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let attributes = read(bytes).unwrap().attributes(&[]).unwrap();
    attributes.iter().map(|it| format!("{} {}", it.name, it.uri)).collect()
}

/// Plans and applies, and checks that doing so again would change nothing.
pub fn import(
    fed: &Arc<Federation>,
    foreign: &ImportFile,
    request: &ImportRequest,
) -> Result<(Arc<Federation>, ImportPlan)> {
    let now = "2027-01-01T00:00:00Z".parse().unwrap();
    let plan = foreign.plan(fed, request, now)?;
    let next = Arc::new(fed.edited(plan.edit()).unwrap().0);
    let mut request = request.clone();
    if let Destination::NewDomain { name } = &request.into {
        request.into = Destination::Domain { id: next.find_domain(name).unwrap() };
    }
    let again = foreign.plan(&next, &request, now).unwrap();
    assert_eq!((again.added, again.changed), (0, 0), "{:?}", again.items);
    assert!(!next.edited(again.edit()).unwrap().1.changed);
    Ok((next, plan))
}

/// Imports into Harbour.
pub fn take(bytes: impl AsRef<[u8]>, reading: ImportAs) -> Result<(Arc<Federation>, ImportPlan)> {
    let fed = ports();
    import(&fed, &read(bytes)?, &harbour(&fed, reading))
}

pub fn fault(name: &str) -> Vec<u8> {
    std::fs::read(repository("fixtures/faults").join(name)).unwrap()
}

pub fn city(fed: &Federation, reading: ImportAs) -> ImportRequest {
    ImportRequest::new(Destination::Domain { id: fed.find_domain("City").unwrap() }, reading)
}

/// Imports into City, of the federation in this folder of the faults.
pub fn into_city(
    folder: &str,
    bytes: impl AsRef<[u8]>,
    reading: ImportAs,
    change: impl FnOnce(&mut ImportRequest),
) -> Result<(Arc<Federation>, ImportPlan)> {
    let fed = described(&String::from_utf8(fault(&format!("{folder}/federation.toml"))).unwrap());
    let mut request = city(&fed, reading);
    change(&mut request);
    import(&fed, &read(bytes)?, &request)
}

/// Each item and note of a plan, one to a line.
pub fn told(plan: &ImportPlan) -> String {
    let items = plan.items.iter().map(|item| format!("{} {}", item.name, item.detail));
    Vec::from_iter(items.chain(plan.notes.iter().cloned())).join("\n")
}

pub fn rows(fed: &Federation) -> Vec<String> {
    fed.all::<Row>().map(|(_, row)| fed.row_text(row)).collect()
}

pub fn users(fed: &Federation) -> Vec<String> {
    fed.all::<User>()
        .map(|(_, it)| format!("{}: {}", it.name, fed.claims_text(&it.holds)))
        .collect()
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[track_caller]
pub fn assert_refused<T>(result: Result<T>, says: &str) {
    let error = result.map(drop).unwrap_err();
    assert!(error.to_string().contains(says), "`{says}` is not in: {error}");
    assert!(error.hint.is_some(), "no way out of: {error}");
}
