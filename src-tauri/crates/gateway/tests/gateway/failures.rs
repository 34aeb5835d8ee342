//! What fails is logged. `tests/peers/test_log.py` has what needs a process of its own.

use std::fs;
use std::io::{BufRead, BufReader};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex};
use std::time::Duration;

use entente_core::io::audit::AuditLog;
use tracing::Level;

use crate::support::*;
use crate::transport::{HEAD, answer_to};

/// The lines of all the gateways in this process.
static LOG: LazyLock<Mutex<Vec<String>>> = LazyLock::new(|| {
    let (reader, writer) = std::io::pipe().unwrap();
    let subscriber = entente_log::subscriber("entente_gateway", Level::DEBUG, Mutex::new(writer));
    tracing::subscriber::set_global_default(subscriber).unwrap();
    std::thread::spawn(|| {
        BufReader::new(reader).lines().for_each(|line| LOG.lock().unwrap().push(line.unwrap()));
    });
    Mutex::default()
});

/// Gives what one gateway has logged since, once a line has `last` in it.
fn watch(served: &Served) -> impl Fn(&str) -> Vec<String> + use<> {
    let own = served.gateway.url().replace("http://", "gateway=") + " ";
    let start = LOG.lock().unwrap().len();
    move |last| {
        for _ in 0..6_000 {
            let mut lines = LOG.lock().unwrap()[start..].to_vec();
            lines.retain(|line| line.contains(&own));
            if lines.iter().any(|line| line.contains(last)) {
                return lines;
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        Vec::new()
    }
}

fn get(served: &Served, path: &str) -> String {
    answer_to(
        served,
        &format!("GET {path} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n"),
    )
}

#[track_caller]
fn assert_line(lines: &[String], parts: &[&str]) {
    assert!(lines.iter().any(|line| parts.iter().all(|it| line.contains(it))), "{lines:#?}");
}

#[test]
fn every_page_that_cannot_be_served_is_logged_and_warns_once_a_minute() {
    let served = Served::of(example("hello"));
    let log = watch(&served);
    fs::remove_file(served.workspace()).unwrap();
    let metadata = "/FederationMetadata/2007-06/FederationMetadata.xml";
    for path in ["/sts?wsdl", "/registry", "/registry/IUG/HelloService/a.wsdl", metadata] {
        assert!(get(&served, path).starts_with("HTTP/1.1 503"));
    }
    served.set_time("2027-03-01T10:01:00Z".parse().unwrap());
    get(&served, "/registry");
    let lines = log("times=4");
    let levels = Vec::from_iter(lines.iter().map(|it| it.split_whitespace().nth(1).unwrap()));
    assert_eq!(levels, ["WARN", "DEBUG", "DEBUG", "DEBUG", "WARN"]);
    assert_line(&lines, &["could not be served", "times=1", "served.entente", "cannot read"]);
}

#[test]
fn one_kind_of_failure_hides_no_other() {
    let served = Served::with(example("hello"), |it| it.limits.patience = Duration::from_secs(1));
    let log = watch(&served);
    answer_to(&served, "no HTTP\r\n\r\n");
    assert_line(&log("a connection"), &["WARN a connection failed", "client=127.0.0.1:", "URI"]);
    answer_to(&served, &format!("{HEAD}Transfer-Encoding: chunked\r\n\r\nno size\r\n"));
    assert_line(&log("a message"), &["WARN a message did not arrive whole", "chunk size"]);
    answer_to(&served, &format!("{HEAD}Content-Length: 100\r\n\r\n<half"));
    assert_line(&log("deadline"), &["DEBUG a message did not arrive whole", "deadline"]);
}

#[test]
fn an_audit_log_that_cannot_be_written_is_logged() {
    let served = Served::of(example("hello"));
    let log = watch(&served);
    let audit = rusqlite::Connection::open(AuditLog::path_of(&served.workspace())).unwrap();
    audit.execute_batch("BEGIN IMMEDIATE").unwrap();
    assert!(served.post("/sts", "", "<a/>").contains("cannot be served now"));
    assert_line(&log("audit"), &["WARN the audit log cannot be written"]);
}

#[test]
fn a_panic_in_a_request_is_logged_and_the_gateway_goes_on() {
    static BREAKS: AtomicBool = AtomicBool::new(false);
    let served = Served::with(example("hello"), |config| {
        config.options.clock = Arc::new(|| {
            assert!(!BREAKS.swap(false, Ordering::SeqCst), "the clock broke");
            MORNING.parse().unwrap()
        });
    });
    let log = watch(&served);
    BREAKS.store(true, Ordering::SeqCst);
    assert_eq!(served.post("/sts", "", "<a/>"), "");
    assert_line(&log("inside"), &["WARN a request failed inside Entente", "the clock broke"]);
    assert!(get(&served, "/registry").starts_with("HTTP/1.1 200"));
}
