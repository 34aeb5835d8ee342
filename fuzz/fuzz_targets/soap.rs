//! SOAP messages to the gateway's runtime, which opens no socket. An input is a line that names an
//! example and a door, then the message. Tokens in it are signed where they have the mark.

#![no_main]

use std::cell::RefCell;
use std::sync::{Arc, LazyLock};

use entente_core::analysis::access::DecisionRequest;
use entente_core::fuzzing::signed_token;
use entente_core::io::workspace::Workspace;
use entente_core::model::{Domain, Expectation, Federation};
use entente_core::runtime::{Endpoint, Reply, Runtime, RuntimeOptions, SoapRequest};
use entente_fuzz::{EXAMPLES, KEY, NOW, SIGNER, seed, unsigned};

const MARK: &str = "<sign/>";

static RUNTIMES: LazyLock<Vec<Runtime>> = LazyLock::new(|| EXAMPLES.iter().map(serve).collect());

/// Every party has the same key, so one signer can speak for any issuer.
fn serve(fed: &Federation) -> Runtime {
    let folder = tempfile::tempdir().unwrap().keep();
    let domains = fed.all::<Domain>().map(|(_, domain)| format!("domains/{}", domain.name));
    for party in domains.chain(["federation".to_owned()]) {
        for (name, text) in [("key.pem", &KEY.key), ("cert.pem", &KEY.certificate)] {
            entente_core::io::files::write_file(&folder.join(&party).join(name), text.as_bytes())
                .unwrap();
        }
    }
    let (path, mut options) = (folder.join("a.entente"), RuntimeOptions::new(&folder));
    options.clock = Arc::new(|| *NOW);
    Workspace::create(&path, fed).unwrap();
    Runtime::open(&path, options).unwrap()
}

fn post(runtime: &Runtime, door: &Endpoint, body: &[u8]) -> Reply {
    runtime.post(door, SoapRequest { content_type: "text/xml", soap_action: None, body })
}

/// The messages of each example's saved tests, each also sent to the service itself.
fn seeds() -> Vec<String> {
    let seeds = RefCell::new(Vec::new());
    for (example, (fed, runtime)) in EXAMPLES.iter().zip(&*RUNTIMES).enumerate() {
        for (_, test) in fed.all::<Expectation>() {
            let question = DecisionRequest::from(test);
            let send = |door: &Endpoint, message: &str| {
                let keep = |door: String| {
                    seeds
                        .borrow_mut()
                        .push(format!("{example} {door}\n{}", unsigned(message, MARK)))
                };
                match door {
                    Endpoint::Tokens { domain } => {
                        keep(format!("tokens {}", domain.as_deref().unwrap_or_default()))
                    }
                    Endpoint::Authorization { domain } => {
                        keep(format!("authorization {domain}"));
                        keep(format!("service {}", fed.name_of(question.service)));
                    }
                    _ => {}
                }
                let Reply::Response(reply) = post(runtime, door, message.as_bytes()) else {
                    panic!("a rehearsal calls no service")
                };
                Ok((reply.body, reply.entry.unwrap()))
            };
            runtime.rehearse(&question, &send).unwrap();
        }
    }
    seeds.into_inner()
}

fn with_signatures(message: &str) -> Option<String> {
    let (mut done, mut rest) = (String::new(), message);
    while let Some((before, after)) = rest.split_once(MARK) {
        let (outside, before) = before.split_at(before[..before.rfind("Assertion ")?].rfind('<')?);
        let (after, following) = after.split_at(after.find("Assertion>")? + "Assertion>".len());
        let id = before.split_once("ID=\"")?.1.split_once('"')?.0;
        done = done + outside + &signed_token(&SIGNER, id, before, after)?;
        rest = following;
    }
    Some(done + rest)
}

fn send(input: &[u8]) -> Option<Reply> {
    let (line, body) = input.split_at(input.iter().position(|&byte| byte == b'\n')? + 1);
    let (example, door) = str::from_utf8(line).ok()?.strip_suffix('\n')?.split_once(' ')?;
    let door = match door.split_once(' ')? {
        ("tokens", "") => Endpoint::Tokens { domain: None },
        ("tokens", domain) => Endpoint::Tokens { domain: Some(domain.to_owned()) },
        ("authorization", domain) => Endpoint::Authorization { domain: domain.to_owned() },
        (_, service) => {
            let (domain, name) = service.split_once('/')?;
            Endpoint::Service { domain: domain.to_owned(), name: name.to_owned(), port: None }
        }
    };
    let signed = str::from_utf8(body).ok().and_then(with_signatures);
    let runtime = RUNTIMES.get(example.parse::<usize>().ok()?)?;
    Some(post(runtime, &door, signed.as_ref().map_or(body, String::as_bytes)))
}

fn start() {
    let seeds = seeds();
    // Else nothing behind the signature would be fuzzed.
    let first = send(seeds[0].as_bytes());
    assert!(matches!(&first, Some(Reply::Response(reply)) if reply.status == 200), "{first:?}");
    seed(seeds);
}

libfuzzer_sys::fuzz_target!(init: start(), |input: &[u8]| {
    send(input);
});
