//! The inquiry API of UDDI v3: from a registry's services to the addresses of their WSDLs.

use url::Url;

use super::session::Session;
use crate::base::text::dedupe;
use crate::base::xml::{Document, Element, escape};
use crate::base::{Error, ErrorCode, Result};

const API: &str = "urn:uddi-org:api_v3";
/// How many entries one request asks for.
const PAGE: usize = 100;
const ANY_NAME: &str = "<findQualifiers><findQualifier>approximateMatch</findQualifier>\
    </findQualifiers><name>%</name>";

struct Registry<'a, 'b> {
    session: &'a mut Session<'b>,
    url: &'a Url,
}

/// A service that names no WSDL is added to `failures`.
pub(super) fn contract_addresses(
    session: &mut Session,
    url: &Url,
    business: Option<&str>,
    failures: &mut Vec<Error>,
) -> Result<Vec<Url>> {
    let mut registry = Registry { session, url };
    let keys = registry.service_keys(business)?;
    let mut addresses = Vec::new();
    for reply in registry.details("get_serviceDetail", "serviceKey", &keys)? {
        for service in inside(reply.root(), "businessService") {
            let found = registry.wsdl_addresses(service)?;
            if found.is_empty() {
                let name = service.parts("name").next().map(Element::text).unwrap_or_default();
                let message = format!("the registry names no WSDL for the service `{name}`");
                let error =
                    Error::invalid(message).hint("Add its contract by address or as a file.");
                failures.push(error.named(url.as_str()));
            }
            addresses.extend(found);
        }
    }
    dedupe(&mut addresses);
    Ok(addresses)
}

fn inside<'a>(element: Element<'a>, name: &str) -> Vec<Element<'a>> {
    element.subtree().filter(|inner| inner.is_named(name)).collect()
}

impl Registry<'_, '_> {
    fn service_keys(&mut self, business: Option<&str>) -> Result<Vec<String>> {
        let mut scopes = vec![String::new()];
        if let Some(name) = business {
            let query = format!("<name>{}</name>", escape(name));
            let keys = self.find("business", "", &query)?;
            scopes = keys.iter().map(|key| format!(" businessKey=\"{}\"", escape(key))).collect();
        }
        let mut keys = Vec::new();
        for scope in &scopes {
            keys.extend(self.find("service", scope, ANY_NAME)?);
        }
        if keys.is_empty() {
            let whose = business.map(|name| format!(" of a business named `{name}`"));
            let message = format!("the registry lists no service{}", whose.unwrap_or_default());
            let error = Error::new(ErrorCode::Unknown, message).named(self.url.as_str());
            return Err(error.hint("Check the inquiry address, and the business's exact name."));
        }
        Ok(keys)
    }

    /// The keys of every business or service that the query finds, page by page.
    fn find(&mut self, what: &str, scope: &str, query: &str) -> Result<Vec<String>> {
        let mut keys: Vec<String> = Vec::new();
        loop {
            let paging = format!("{scope} maxRows=\"{PAGE}\" listHead=\"{}\"", keys.len() + 1);
            let reply = self.ask(&format!("find_{what}"), &paging, query)?;
            let infos = inside(reply.root(), &format!("{what}Info"));
            let known = keys.len();
            keys.extend(infos.iter().filter_map(|info| info.get(&format!("{what}Key"))));
            dedupe(&mut keys);
            let total = inside(reply.root(), "actualCount").first().map(|count| count.text());
            let is_cut = inside(reply.root(), &format!("{what}List"))
                .iter()
                .any(|list| matches!(list.get("truncated").as_deref(), Some("true" | "1")));
            let has_more = is_cut || total.and_then(|it| it.trim().parse().ok()) > Some(keys.len());
            if keys.len() == known && has_more {
                let message = format!("the registry stops its list after {known} entries");
                let error = Error::new(ErrorCode::TooLarge, message).named(self.url.as_str());
                return Err(error.hint("Name one business."));
            } else if keys.len() == known || (!has_more && infos.len() < PAGE) {
                return Ok(keys);
            }
        }
    }

    /// A deployed WSDL if the service names one; else those of its bindings' technical models.
    fn wsdl_addresses(&mut self, service: Element) -> Result<Vec<Url>> {
        let of_type = |element: Element, name: &str, wanted: &str| -> Vec<Url> {
            let address = |found: Element| {
                let text = found.text().trim().to_lowercase();
                let is_wsdl =
                    found.get("useType").is_some_and(|it| it.eq_ignore_ascii_case(wanted))
                        || ["?wsdl", ".wsdl"]
                            .iter()
                            .any(|end| text.split('#').next().is_some_and(|it| it.ends_with(end)));
                let mut url = Url::parse(found.text().trim()).ok().filter(|_| is_wsdl)?;
                url.set_fragment(None);
                Some(url)
            };
            inside(element, name).into_iter().filter_map(address).collect()
        };
        let mut addresses = of_type(service, "accessPoint", "wsdlDeployment");
        addresses.extend(of_type(service, "overviewURL", "wsdlInterface"));
        if addresses.is_empty() {
            let models = inside(service, "tModelInstanceInfo");
            let keys: Vec<String> = models.iter().filter_map(|it| it.get("tModelKey")).collect();
            let replies = self.details("get_tModelDetail", "tModelKey", &keys)?;
            let mut models: Vec<_> =
                replies.iter().flat_map(|it| inside(it.root(), "tModel")).collect();
            // A binding's file imports its port type's, which alone has no policies.
            let is_binding = |model: &Element| {
                let references = inside(*model, "keyedReference");
                references.iter().any(|it| it.get("keyValue").as_deref() == Some("binding"))
            };
            if models.iter().any(is_binding) {
                models.retain(is_binding);
            }
            addresses
                .extend(models.iter().flat_map(|it| of_type(*it, "overviewURL", "wsdlInterface")));
        }
        Ok(addresses)
    }

    fn details(&mut self, operation: &str, key: &str, keys: &[String]) -> Result<Vec<Document>> {
        let element = |value: &String| format!("<{key}>{}</{key}>", escape(value));
        let pages = keys.chunks(PAGE).map(|page| page.iter().map(element).collect::<String>());
        pages.map(|body| self.ask(operation, "", &body)).collect()
    }

    fn ask(&mut self, operation: &str, attributes: &str, body: &str) -> Result<Document> {
        let envelope = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\
             <s:Envelope xmlns:s=\"http://schemas.xmlsoap.org/soap/envelope/\"><s:Body>\
             <{operation} xmlns=\"{API}\"{attributes}>{body}</{operation}></s:Body></s:Envelope>"
        );
        let address = self.url.as_str();
        let bytes = self.session.post(self.url, operation, &envelope)?;
        let reply = Document::parse(&bytes).map_err(|error| error.named(address))?;
        let answer = inside(reply.root(), "Body").first().and_then(|body| body.children().next());
        let message = match answer {
            Some(answer) if answer.namespace() == API => return Ok(reply),
            Some(fault) if fault.name() == "Fault" => {
                let texts = ["errInfo", "faultstring"].map(|name| inside(fault, name));
                let text = texts.iter().flatten().next().map(|it| it.text()).unwrap_or_default();
                format!("the registry refused `{operation}`: {}", text.trim())
            }
            _ => "this is not the answer of a UDDI v3 registry".to_owned(),
        };
        Err(Error::new(ErrorCode::WrongKind, message)
            .hint("Give the address of its inquiry service, which must be open without a sign-in.")
            .named(address))
    }
}
