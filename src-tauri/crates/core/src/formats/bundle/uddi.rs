//! UDDI v3 publication requests, as the OASIS technical note on WSDL in UDDI maps a contract.

use super::content::{Content, Published, link, sha256};
use crate::base::Result;
use crate::base::xml::write::{DECLARATION, element, given, text};
use crate::contract::{Binding, Components, Port, QName};

/// In the order in which a registry must be sent them.
pub(super) const PATHS: [&str; 2] = ["uddi/save_tModel.xml", "uddi/save_business.xml"];

/// UDDI's limit for names and values.
const LONGEST: usize = 255;

pub(super) fn requests(content: &Content) -> Result<[String; 2]> {
    let address = url::Url::parse(&content.settings.token_service).ok();
    let host = address.as_ref().and_then(url::Url::domain).unwrap_or("entente.invalid");
    let partition = format!("uddi:{}", host.to_lowercase());
    let generator = categories(&[("categorization:types", "keyGenerator")]);
    let name = named(&format!("{} key generator", content.settings.name));
    let key = given(format!("{partition}:keygenerator"));
    let mut models = element("tModel", vec![("tModelKey", key)], name + &generator);
    let mut businesses = String::new();
    for domain in content.services.chunk_by(|a, b| a.domain == b.domain) {
        let business = format!("{partition}:business-{}", hashed(&[&domain[0].domain]));
        let mut services = String::new();
        for published in domain {
            let entry =
                Entry { partition: &partition, published, parts: published.contract.components()? };
            models += &entry.models();
            services += &entry.services(&business);
        }
        let body = named(&domain[0].domain) + &element("businessServices", Vec::new(), services);
        businesses += &element("businessEntity", vec![("businessKey", given(business))], body);
    }
    Ok([("save_tModel", models), ("save_business", businesses)].map(|(request, body)| {
        DECLARATION.to_owned()
            + &element(request, vec![("xmlns", given("urn:uddi-org:api_v3"))], body)
    }))
}

/// One published contract.
struct Entry<'a> {
    partition: &'a str,
    published: &'a Published,
    parts: Components<'a>,
}

impl Entry<'_> {
    /// Two services may have a binding of the same name with different policies, so keys are
    /// made from the service too. Hashed, since keys are short and ignore letter case.
    fn key(&self, kind: &str, (namespace, name): &QName) -> String {
        let hash = hashed(&[&self.published.domain, &self.published.name, namespace, name]);
        format!("{}:{kind}-{hash}", self.partition)
    }

    fn port_type_key(&self, binding: &Binding) -> Option<String> {
        let is_here = |name: &&QName| self.parts.port_types.iter().any(|(own, _)| own == *name);
        binding.port_type.as_ref().filter(is_here).map(|name| self.key("porttype", name))
    }

    fn models(&self) -> String {
        let port_types = self.parts.port_types.iter().map(|(name, file)| {
            (self.key("porttype", name), self.model(name, file, vec![("wsdl:types", "portType")]))
        });
        let bindings = self.parts.bindings.iter().map(|binding| {
            let port_type = self.port_type_key(binding);
            let mut kinds = vec![("wsdl:types", "binding"), ("categorization:types", "wsdlSpec")];
            kinds.extend(port_type.as_deref().map(|key| ("wsdl:porttypereference", key)));
            kinds.extend(protocols(binding));
            (self.key("binding", &binding.name), self.model(&binding.name, binding.file, kinds))
        });
        let mut models: Vec<(String, String)> = port_types.chain(bindings).collect();
        crate::base::text::dedupe_by(&mut models, |(key, _)| key.clone());
        let model = |(key, body)| element("tModel", vec![("tModelKey", Some(key))], body);
        models.into_iter().map(model).collect()
    }

    fn model<'k>(&self, name: &'k QName, file: &str, mut kinds: Vec<(&str, &'k str)>) -> String {
        let address = link(&self.published.path_of(file));
        let address = text("overviewURL", vec![("useType", given("wsdlInterface"))], &address);
        kinds.push(("xml:namespace", &name.0));
        named(&name.1) + &element("overviewDoc", Vec::new(), address) + &categories(&kinds)
    }

    /// A contract with no `service` is still listed, under its name.
    fn services(&self, business: &str) -> String {
        let nameless = [(QName::default(), Vec::new())];
        let all = if self.parts.services.is_empty() { &nameless } else { &self.parts.services[..] };
        let service = |(name, ports): &(QName, Vec<Port>)| {
            let key = self.key("service", name);
            let mut body = named(&self.published.name);
            body +=
                &text("description", Vec::new(), &format!("Version {}", self.published.version));
            let templates: String =
                ports.iter().filter_map(|port| self.template(name, port)).collect();
            if !templates.is_empty() {
                body += &element("bindingTemplates", Vec::new(), templates);
            }
            body += &categories(&[
                ("wsdl:types", "service"),
                ("xml:namespace", &name.0),
                ("xml:localname", &name.1),
            ]);
            let keys = vec![("serviceKey", given(key)), ("businessKey", given(business))];
            element("businessService", keys, body)
        };
        all.iter().map(service).collect()
    }

    /// `None` for a port with no address.
    fn template(&self, service: &QName, port: &Port) -> Option<String> {
        let address = port.address.as_ref().filter(|address| !address.is_empty())?;
        let mut body = text("accessPoint", vec![("useType", given("endPoint"))], address);
        if let Some(binding) =
            self.parts.bindings.iter().find(|it| Some(&it.name) == port.binding.as_ref())
        {
            let info = |key, details| {
                element("tModelInstanceInfo", vec![("tModelKey", Some(key))], details)
            };
            let parameters = text("instanceParms", Vec::new(), &port.name);
            let details = element("instanceDetails", Vec::new(), parameters);
            let mut infos = info(self.key("binding", &binding.name), details);
            infos.extend(self.port_type_key(binding).map(|key| info(key, String::new())));
            body += &element("tModelInstanceDetails", Vec::new(), infos);
        }
        let key = self.key("port", &(service.0.clone(), format!("{}/{}", service.1, port.name)));
        let keys =
            vec![("bindingKey", given(key)), ("serviceKey", given(self.key("service", service)))];
        Some(element("bindingTemplate", keys, body))
    }
}

fn protocols<'a>(binding: &Binding) -> Vec<(&'a str, &'a str)> {
    let protocol = match binding.protocol.as_deref() {
        Some(
            "http://schemas.xmlsoap.org/wsdl/soap/" | "http://schemas.xmlsoap.org/wsdl/soap12/",
        ) => Some("uddi:uddi.org:protocol:soap"),
        Some("http://schemas.xmlsoap.org/wsdl/http/") => Some("uddi:uddi.org:protocol:http"),
        _ => None,
    };
    let is_http = binding.transport.as_deref() == Some("http://schemas.xmlsoap.org/soap/http");
    let transport =
        is_http.then_some(("wsdl:categorization:transport", "uddi:uddi.org:transport:http"));
    protocol.map(|key| ("wsdl:categorization:protocol", key)).into_iter().chain(transport).collect()
}

fn named(name: &str) -> String {
    text("name", Vec::new(), &name.chars().take(LONGEST).collect::<String>())
}

/// Values under UDDI's own category systems. One that UDDI cannot hold is left out.
fn categories(values: &[(&str, &str)]) -> String {
    let fitting = values.iter().filter(|(_, value)| (1..=LONGEST).contains(&value.chars().count()));
    let reference = |(system, value): &(&str, &str)| {
        let keys = vec![
            ("tModelKey", given(format!("uddi:uddi.org:{system}"))),
            ("keyValue", given(value)),
        ];
        element("keyedReference", keys, String::new())
    };
    element("categoryBag", Vec::new(), fitting.map(reference).collect())
}

fn hashed(parts: &[&str]) -> String {
    sha256(parts.join("\0").as_bytes())[..32].to_owned()
}
