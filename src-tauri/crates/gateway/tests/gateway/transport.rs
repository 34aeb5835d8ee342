//! Requests that are too large, too slow or misdirected.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use entente_core::runtime::RuntimeOptions;
use entente_gateway::{Config, Gateway, Limits};

use crate::support::{Served, example};

pub const HEAD: &str = "POST /sts HTTP/1.1\r\nHost: localhost\r\nContent-Type: text/xml\r\n";

/// All that the gateway says before it closes the connection.
pub fn answer_to(served: &Served, request: &str) -> String {
    let mut stream = TcpStream::connect(served.gateway.url().replace("http://", "")).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    stream.write_all(request.as_bytes()).unwrap();
    let mut answer = String::new();
    stream.read_to_string(&mut answer).unwrap();
    answer
}

#[test]
fn each_is_refused_and_the_gateway_goes_on() {
    let served = Served::with(example("scholarship"), |config| {
        (config.limits.patience, config.limits.message_bytes) = (Duration::from_secs(1), 8_000);
    });
    let chunk = "x".repeat(8_001);
    for (request, status) in [
        (format!("{HEAD}Content-Length: 8001\r\n\r\n"), "413"),
        (
            format!(
                "{HEAD}Transfer-Encoding: chunked\r\n\r\n{:x}\r\n{chunk}\r\n0\r\n\r\n",
                chunk.len()
            ),
            "413",
        ),
        (format!("{HEAD}Content-Length: 100\r\n\r\n<half"), "408"),
        (HEAD.replace("text/xml", "text/plain") + "\r\n", "415"),
        (HEAD.replace("localhost", "pages.example") + "\r\n", "421"),
    ] {
        let answer = answer_to(&served, &request);
        assert!(answer.starts_with(&format!("HTTP/1.1 {status}")), "{answer}");
    }
    assert_eq!(answer_to(&served, HEAD), "");
    assert!(served.issue("", &served.first("UTS/fanta"), "CUS", "").is_ok());
}

#[test]
fn another_address_than_loopback_needs_tls() {
    let mut config = Config::new(RuntimeOptions::new("no keys"));
    config.listen = "0.0.0.0:0".parse().unwrap();
    let refusal = Gateway::start("no workspace".as_ref(), config).err().unwrap();
    assert!(refusal.message.contains("needs TLS"), "{refusal}");
}

/// These items are released too, though no released program names them.
#[test]
fn the_defaults_are_the_documented_ones() {
    let Config { listen, tls, limits, .. } = Config::new(RuntimeOptions::new("keys")).clone();
    assert_eq!(
        (listen.to_string(), Config::DEFAULT_PORT, tls),
        ("127.0.0.1:8470".into(), 8470, None)
    );
    for it in [limits, Limits::default()] {
        assert_eq!([it.message_bytes, it.call_bytes, it.connections], [1 << 20, 8 << 20, 256]);
        let times = [it.patience, it.upstream_patience, it.connection_age];
        assert_eq!(times.map(|time| time.as_secs()), [10, 60, 600], "{it:?}");
    }
}
