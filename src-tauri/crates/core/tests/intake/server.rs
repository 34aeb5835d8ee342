//! A web server on the loopback interface, for one test.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

pub struct Server {
    pub address: String,
    requests: Arc<Mutex<Vec<String>>>,
}

pub enum Reply {
    Body(String),
    Redirect(String),
    Status(u16, String),
    /// Keeps the connection open, and says nothing.
    Silence,
}

impl Server {
    /// `answer` gets the server's own address, the request's path and its body.
    pub fn start(answer: impl Fn(&str, &str, &str) -> Reply + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        let server = Self { address: address.clone(), requests: Arc::default() };
        let requests = server.requests.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming() {
                let mut stream = BufReader::new(stream.unwrap());
                let lines = stream.by_ref().lines().map_while(Result::ok);
                let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
                let Some(path) = head.first().and_then(|line| line.split(' ').nth(1)) else {
                    continue;
                };
                let length = |line: &String| {
                    line.to_lowercase().strip_prefix("content-length: ")?.parse().ok()
                };
                let mut body = String::new();
                stream
                    .by_ref()
                    .take(head.iter().find_map(length).unwrap_or(0))
                    .read_to_string(&mut body)
                    .unwrap();
                requests.lock().unwrap().push(path.to_owned());
                let (status, header, body) = match answer(&address, path, &body) {
                    Reply::Body(body) => (200, String::new(), body),
                    Reply::Redirect(to) => (302, format!("Location: {to}\r\n"), String::new()),
                    Reply::Status(status, body) => (status, String::new(), body),
                    Reply::Silence => {
                        let _ = stream.read_to_end(&mut Vec::new());
                        continue;
                    }
                };
                let length = body.len();
                // A client that has reached its limit hangs up early.
                let _ = write!(
                    stream.get_mut(),
                    "HTTP/1.1 {status} -\r\n{header}Connection: close\r\nContent-Length: {length}\r\n\r\n{body}"
                );
            }
        });
        server
    }

    pub fn at(&self, path: &str) -> String {
        format!("{}{path}", self.address)
    }

    pub fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}
