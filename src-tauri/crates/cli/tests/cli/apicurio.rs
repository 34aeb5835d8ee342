//! A stand-in for Apicurio Registry on the loopback interface, after its OpenAPI document (3.3).
//! It has the three operations that a push uses, and refuses what the document does not allow.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex, MutexGuard};

use serde_json::{Value, json};

pub struct StandIn {
    pub address: String,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
pub struct State {
    /// Each as `METHOD TARGET`.
    pub requests: Vec<String>,
    /// Each version's metadata and its `content`, oldest first.
    pub versions: Vec<Value>,
    /// The `Authorization` header that everything but the system's information needs.
    pub authorization: Option<&'static str>,
    /// The artifact that violates a rule.
    pub refused: Option<&'static str>,
    /// The one answer to everything.
    pub fixed: Option<(u16, Value)>,
}

impl StandIn {
    pub fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        let state = Arc::<Mutex<State>>::default();
        let shared = state.clone();
        std::thread::spawn(move || {
            listener.incoming().for_each(|stream| serve(stream.unwrap(), &shared));
        });
        Self { address, state }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }
}

fn serve(stream: TcpStream, state: &Mutex<State>) {
    let mut stream = BufReader::new(stream);
    let lines = stream.by_ref().lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let header = |name: &str| {
        let mut fields = head.iter().filter_map(|line| line.split_once(": "));
        fields.find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    };
    let mut body = vec![0; header("content-length").map_or(0, |length| length.parse().unwrap())];
    stream.read_exact(&mut body).unwrap();
    let request = head[0].trim_end_matches(" HTTP/1.1");
    let mut state = state.lock().unwrap();
    state.requests.push(request.to_owned());
    let is_admitted = state.authorization.is_none_or(|it| header("authorization") == Some(it));
    let (status, reply) = match state.fixed.clone() {
        Some(fixed) => fixed,
        None if !is_admitted && !request.ends_with("/system/info") => problem(401, "Unauthorized"),
        None if !body.is_empty() && header("content-type") != Some("application/json") => {
            problem(415, "Unsupported media type")
        }
        None => state.answer(request, &serde_json::from_slice(&body).unwrap_or_default()),
    };
    let (reply, head) = (reply.to_string(), "Location: /elsewhere\r\nConnection: close");
    let length = reply.len();
    // A client that has reached its limit hangs up early.
    let _ = write!(
        stream.get_mut(),
        "HTTP/1.1 {status} -\r\n{head}\r\nContent-Length: {length}\r\n\r\n{reply}"
    );
}

fn problem(status: u16, title: &str) -> (u16, Value) {
    (status, json!({ "status": status, "title": title }))
}

fn fits(object: &Value, required: &[&str], optional: &[&str]) -> bool {
    let is_known = |key: &String| required.contains(&&**key) || optional.contains(&&**key);
    required.iter().all(|key| !object[key].is_null())
        && object.as_object().is_some_and(|object| object.keys().all(is_known))
}

impl State {
    pub fn find(&self, group: &str, artifact: &str, version: &str) -> Option<&Value> {
        self.versions.iter().find(|it| {
            it["groupId"] == group && it["artifactId"] == artifact && it["version"] == version
        })
    }

    fn answer(&mut self, request: &str, body: &Value) -> (u16, Value) {
        let (method, path) = request.split_once(" /apis/registry/v3/").unwrap_or_default();
        let (path, if_exists) = path.split_once("?ifExists=").unwrap_or((path, "FAIL"));
        match (method, &Vec::from_iter(path.split('/'))[..]) {
            ("GET", ["system", "info"]) => (200, json!({ "name": "Stand-in", "version": "3.3.0" })),
            ("GET", ["groups", group, "artifacts", artifact, "versions", version]) => self
                .find(group, artifact, version)
                .map_or_else(|| problem(404, "No such version"), |found| (200, metadata(found))),
            ("POST", ["groups", group, "artifacts"]) => self.create(group, if_exists, body),
            _ => problem(404, "Not found"),
        }
    }

    fn create(&mut self, group: &str, if_exists: &str, body: &Value) -> (u16, Value) {
        let (id, first) = (body["artifactId"].as_str().unwrap_or_default(), &body["firstVersion"]);
        let content = &first["content"];
        let is_known = |it: &Value| {
            let [group, id, version] = ["groupId", "artifactId", "version"]
                .map(|key| it[key].as_str().unwrap_or_default());
            fits(it, &["groupId", "artifactId", "name"], &["version"])
                && self.find(group, id, version).is_some()
        };
        let described = ["name", "description", "labels"];
        let is_valid = fits(
            body,
            &["artifactId"],
            &[&described[..], &["artifactType", "firstVersion"]].concat(),
        ) && fits(
            first,
            &["content"],
            &[&described[..], &["version", "branches", "isDraft"]].concat(),
        ) && fits(content, &["content", "contentType"], &["references", "encoding"])
            && content["references"].as_array().into_iter().flatten().all(is_known)
            && ["WSDL", "XSD", "XML"].iter().any(|kind| body["artifactType"] == *kind)
            && (1..=512).contains(&id.len())
            && [id, group].iter().all(|id| id.is_ascii() && !id.contains('%'));
        if !is_valid {
            return problem(400, "Bad request");
        } else if self.refused == Some(id) {
            let causes = json!([{ "description": "Syntax violation", "context": "FULL" }]);
            return (400, json!({ "status": 400, "title": "Rule violated", "causes": causes }));
        }
        let is_own = |it: &&Value| it["groupId"] == group && it["artifactId"] == id;
        let earlier = Vec::from_iter(self.versions.iter().filter(is_own));
        let number = first["version"].as_str().map_or((earlier.len() + 1).to_string(), Into::into);
        let version = match (if_exists, earlier.iter().find(|it| it["content"] == *content)) {
            ("FIND_OR_CREATE_VERSION", Some(same)) => metadata(same),
            ("FAIL", _) if !earlier.is_empty() => return problem(409, "The artifact exists"),
            _ if self.find(group, id, &number).is_some() => {
                return problem(409, "The version exists");
            }
            _ => {
                let serial = self.versions.len();
                self.versions.push(json!({
                    "groupId": group, "artifactId": id, "version": number, "content": content,
                    "artifactType": body["artifactType"], "labels": first["labels"], "owner": "",
                    "globalId": serial, "contentId": serial, "createdOn": "2027-01-01T00:00:00Z",
                }));
                metadata(&self.versions[serial])
            }
        };
        (200, json!({ "artifact": { "groupId": group, "artifactId": id }, "version": version }))
    }
}

fn metadata(version: &Value) -> Value {
    let mut metadata = version.clone();
    metadata.as_object_mut().unwrap().retain(|key, value| key != "content" && !value.is_null());
    metadata
}
