//! Token exchanges per second over loopback, beside `openssl speed rsa2048` on the same cores.
//!
//! Each exchange verifies a token, maps it, signs a new one and writes the log. The clients run
//! in this process, so their work counts against the gateway.

use std::error::Error;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Command;
use std::time::Instant;

use entente_core::io::workspace::Workspace;
use entente_core::model::Caller;
use entente_core::runtime::{HomeTokenRequest, RuntimeOptions, TokenSubject};
use entente_gateway::{Config, Gateway};

type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// As in `entente serve`.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const ROUNDS: usize = 10;
const PER_ROUND: usize = 10_000;
const TRUST: &str = "http://docs.oasis-open.org/ws-sx/ws-trust/200512";

fn main() -> Outcome<()> {
    let (folder, cores) = (tempfile::tempdir()?, std::thread::available_parallelism()?.get());
    let (path, fed) = (
        folder.path().join("bench.entente"),
        entente_core::formats::examples::open("scholarship")?,
    );
    Workspace::create(&path, &fed)?;
    let mut config = Config::new(RuntimeOptions::new(folder.path().join("keys")));
    config.listen.set_port(0);
    let gateway = Gateway::start(&path, config)?;
    let fanta = TokenSubject::Person(Caller::User { user: fed.find_user("UTS/fanta")? });
    let request = request(&gateway.runtime().first_token(&HomeTokenRequest::new(fanta))?);
    let (address, clients) = (gateway.url().replace("http://", ""), 2 * cores);

    let (started, mut memory) = (Instant::now(), Vec::new());
    for _ in 0..ROUNDS {
        std::thread::scope(|scope| {
            let all: Vec<_> = (0..clients)
                .map(|_| scope.spawn(|| ask(&address, &request, PER_ROUND / clients)))
                .collect();
            all.into_iter().try_for_each(|client| client.join().map_err(|_| "a client failed")?)
        })?;
        memory.push(resident_megabytes());
    }
    let done = ROUNDS * (PER_ROUND / clients) * clients;
    let (rate, signing) = (done as f64 / started.elapsed().as_secs_f64(), openssl_rate(cores)?);
    println!("gateway: {done} exchanges on {cores} cores, {rate:.0} a second");
    println!(
        "openssl: {signing:.0} signatures a second; the gateway reaches {:.0}% (target 60%)",
        100.0 * rate / signing
    );
    println!("memory in MB after each {PER_ROUND}: {}", memory.join(" "));
    Ok(())
}

fn request(token: &str) -> String {
    let body = format!(
        "<s:Envelope xmlns:s='http://schemas.xmlsoap.org/soap/envelope/'><s:Header><Security \
         xmlns='http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd'>{token}\
         </Security></s:Header><s:Body><RequestSecurityToken xmlns='{TRUST}'><RequestType>{TRUST}/Issue\
         </RequestType><AppliesTo>https://cus.example/sts</AppliesTo></RequestSecurityToken></s:Body></s:Envelope>"
    );
    format!(
        "POST /sts HTTP/1.1\r\nHost: localhost\r\nContent-Type: text/xml\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    )
}

/// Only an issued token counts.
fn ask(address: &str, request: &str, times: usize) -> Outcome<()> {
    let mut stream = BufReader::new(TcpStream::connect(address)?);
    stream.get_ref().set_nodelay(true)?;
    for _ in 0..times {
        stream.get_mut().write_all(request.as_bytes())?;
        let mut head = String::new();
        while stream.read_line(&mut head)? > 2 {}
        let length = head.lines().find_map(|line| line.strip_prefix("content-length: "));
        let mut body = vec![0; length.ok_or("the reply has no length")?.parse()?];
        stream.read_exact(&mut body)?;
        if !String::from_utf8(body)?.contains("finance-assistant") {
            return Err(format!("no token was issued:\n{head}").into());
        }
    }
    Ok(())
}

fn resident_megabytes() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status.lines().find_map(|line| {
        line.strip_prefix("VmRSS:")?.split_whitespace().next()?.parse::<f64>().ok()
    });
    kilobytes.map_or_else(|| "?".to_owned(), |kilobytes| format!("{:.1}", kilobytes / 1024.0))
}

fn openssl_rate(cores: usize) -> Outcome<f64> {
    let arguments = ["speed", "-seconds", "5", "-multi", &cores.to_string(), "rsa2048"];
    let printed = String::from_utf8(Command::new("openssl").args(arguments).output()?.stdout)?;
    let line =
        printed.lines().rfind(|line| line.starts_with("rsa")).ok_or("openssl printed no rate")?;
    // The times end in `s`; the first rate after them is that of signing.
    let mut columns = line.split_whitespace().skip_while(|column| *column != "bits");
    Ok(columns.find_map(|column| column.parse().ok()).ok_or("openssl printed no rate")?)
}
