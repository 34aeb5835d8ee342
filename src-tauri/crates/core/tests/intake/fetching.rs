//! Fetching by address. Every address that a document here names for import is a test's own server.

use std::ops::ControlFlow;
use std::time::Duration;

use entente_core::contract::{DiagnosticCode, FoundContracts};
use entente_core::io::network::{FetchLimits, fetch_contract, fetch_foreign, fetch_registry};
use entente_core::{ErrorCode, Result};

use crate::server::{Reply, Server};
use crate::support::*;

fn wsdl(name: &str, inside: &str) -> Reply {
    Reply::Body(format!(
        r#"<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" targetNamespace="urn:{name}">{inside}
        <portType name="{name}"><operation name="{name}"/></portType></definitions>"#
    ))
}

fn importing(namespace: &str, location: &str) -> String {
    format!(r#"<import namespace="urn:{namespace}" location="{location}"/>"#)
}

fn fetch(address: &str) -> Result<FoundContracts> {
    fetch_contract(address, FetchLimits::default(), &|_, _| ControlFlow::Continue(()))
}

#[test]
fn imports_on_the_same_host_are_fetched_once_and_resolve_as_files() {
    let server = Server::start(|own, path, _| match path {
        "/old" => Reply::Redirect("/ws/Shop.svc?wsdl".into()),
        "/ws/Shop.svc?wsdl" => wsdl("a", &importing("b", &format!("{own}/ws/Shop.svc?wsdl=wsdl0"))),
        "/ws/Shop.svc?wsdl=wsdl0" => {
            wsdl("b", &(importing("a", "?wsdl") + &importing("c", "../common/c.wsdl")))
        }
        _ => wsdl("c", ""),
    });
    let found = fetch(&server.at("/old")).unwrap();
    let contract = &found.contracts[0].contract;
    let files = Vec::from_iter(contract.files().map(|(path, _)| path));
    assert_eq!(files, ["ws/Shop.svc.wsdl", "ws/Shop.svc-wsdl-wsdl0.wsdl", "common/c.wsdl"]);
    assert!(contract.files().all(|(_, bytes)| !String::from_utf8_lossy(bytes).contains("?wsdl")));
    assert_eq!(contract.requirements().unwrap().all_diagnostics().count(), 0);
    assert_eq!(server.requests().len(), 4);
}

#[test]
fn another_host_is_never_contacted() {
    let other = Server::start(|_, _, _| wsdl("b", ""));
    let elsewhere = other.at("/b.wsdl");
    let server = Server::start(move |_, path, _| match path {
        "/a.wsdl" => wsdl("a", &(importing("b", &elsewhere) + &importing("c", "away"))),
        _ => Reply::Redirect(elsewhere.clone()),
    });
    assert_refused(fetch(&server.at("/away")), "is on another host");
    let found = fetch(&server.at("/a.wsdl")).unwrap();
    let requirements = found.contracts[0].contract.requirements().unwrap();
    let codes = Vec::from_iter(requirements.all_diagnostics().map(|it| it.code));
    assert_eq!(codes, [DiagnosticCode::MissingImport; 2]);
    assert_eq!(found.failures.len(), 1);
    assert_eq!(other.requests(), [""; 0]);
}

#[test]
fn limits_and_failures_end_in_an_error_that_names_the_address() {
    let server = Server::start(|_, path, _| match path {
        "/loop" => Reply::Redirect("/loop".into()),
        "/login" => Reply::Body("<html><body>Sign in</body></html>".into()),
        "/metadata" => Reply::Body(fixture("federation-metadata.xml")),
        "/silent" => Reply::Silence,
        _ => Reply::Status(404, String::new()),
    });
    assert_refused(fetch(&server.at("/loop")), "/loop: more than 5 redirects");
    assert_refused(fetch(&server.at("/login")), "/login: this is an HTML page");
    assert_refused(fetch(&server.at("/gone")), "/gone: the server answered 404");
    assert_refused(fetch(&server.at("/").replace("//", "//me:secret@")), "user name or password");
    let mut limits = FetchLimits::default();
    let fetch =
        |path, limits| fetch_foreign(&server.at(path), limits, &|_, _| ControlFlow::Continue(()));
    assert_eq!(fetch("/metadata", limits).unwrap().parts()[0].size(), 3);
    let cancelled = fetch_contract(&server.at("/metadata"), limits, &|_, _| ControlFlow::Break(()));
    assert_eq!(cancelled.unwrap_err().code, ErrorCode::Cancelled);
    limits.bytes = 100;
    assert_refused(fetch("/metadata", limits), "limit of 100 bytes");
    limits.time = Duration::from_millis(250);
    assert_refused(fetch("/silent", limits), "limit of 0.25 seconds");
}

fn soap(name: &str, inside: &str) -> String {
    format!(
        r#"<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>
        <{name} xmlns="urn:uddi-org:api_v3">{inside}</{name}></s:Body></s:Envelope>"#
    )
}

#[test]
fn a_registry_is_paged_through_and_its_contracts_are_fetched() {
    let other = Server::start(|_, _, _| wsdl("far", ""));
    let far = other.at("/far?wsdl");
    let server = Server::start(move |own, path, body| {
        let service =
            |inside: &str| format!("<businessService><name>S</name>{inside}</businessService>");
        let deployed = |at: &str| {
            service(&format!(r#"<accessPoint useType="wsdlDeployment">{at}</accessPoint>"#))
        };
        let page = |key: &str| {
            soap(
                "serviceList",
                &format!(r#"<actualCount>2</actualCount><serviceInfo serviceKey="{key}"/>"#),
            )
        };
        Reply::Body(match body {
            "" => return wsdl(&path[1..], ""),
            _ if body.contains("Nobody") => {
                return Reply::Status(500, soap("s:Fault", "<faultstring>no access</faultstring>"));
            }
            _ if body.contains("<find_business") => {
                soap("businessList", r#"<businessInfo businessKey="b"/>"#)
            }
            _ if body.contains(r#"businessKey="b" maxRows="100" listHead="1""#) => page("s1"),
            _ if body.contains("<find_service") => page("s2"),
            _ if body.contains("s1</serviceKey><serviceKey>s2") => {
                let modelled = service(r#"<tModelInstanceInfo tModelKey="t"/>"#);
                soap(
                    "serviceDetail",
                    &[deployed(&format!("{own}/a")), modelled, deployed(&far), service("")]
                        .concat(),
                )
            }
            _ => soap(
                "tModelDetail",
                &format!(
                    r#"<tModel><overviewURL useType="wsdlInterface">{own}/b</overviewURL></tModel>"#
                ),
            ),
        })
    });
    let ask = |business| {
        let go_on = |_, _| ControlFlow::Continue(());
        fetch_registry(&server.at("/inquiry"), Some(business), FetchLimits::default(), &go_on)
    };
    let found = ask("Harbour & Co").unwrap();
    assert_eq!(Vec::from_iter(found.contracts.iter().map(|it| &it.name)), ["a", "b"]);
    assert!(found.failures[0].message.contains("names no WSDL"));
    assert!(found.failures[1].message.contains("on another host"));
    assert_eq!(other.requests(), [""; 0]);
    assert_refused(ask("Nobody"), "the registry refused `find_business`: no access");
}
