//! SOAP 1.1 and 1.2 envelopes. One that could be read in two ways is refused.

use super::message::Response;
use super::refusal::{Answer, Refusal};
use crate::base::signing::Signatures;
use crate::base::xml::namespaces::{ADDRESSING, TRUST_1_3};
use crate::base::xml::{Document, Element, escape};

pub(super) const SECURITY: &str =
    "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd";
pub(super) const UTILITY: &str =
    "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Soap {
    OneOne,
    OneTwo,
}

pub(super) struct Message<'a> {
    pub soap: Soap,
    pub header: Option<Element<'a>>,
    pub security: Option<Element<'a>>,
    pub body: Element<'a>,
    /// The body's only element.
    pub payload: Option<Element<'a>>,
    pub signatures: Signatures<'a>,
}

/// The only one, if there is any.
pub(super) fn at_most_one<T>(
    mut all: impl Iterator<Item = T>,
    public: &'static str,
) -> Answer<Option<T>> {
    let first = all.next();
    all.next().map_or(Ok(first), |_| Err(Refusal::invalid(public)))
}

/// The only child of that name, in whatever namespace.
pub(super) fn child<'a>(parent: Element<'a>, name: &str) -> Answer<Option<Element<'a>>> {
    let named = parent.children().filter(|child| child.name() == name);
    at_most_one(named, "An element of the request is given twice.")
}

pub(super) fn text_of(parent: Element, name: &str) -> Answer<Option<String>> {
    Ok(child(parent, name)?.map(|found| found.text().trim().to_owned()))
}

fn is_addressing(block: &Element) -> bool {
    block.namespace().ends_with("/addressing")
}

impl<'a> Message<'a> {
    pub fn of(document: &'a Document) -> Answer<Self> {
        let envelope = document.root();
        let soap = [Soap::OneOne, Soap::OneTwo]
            .into_iter()
            .find(|soap| envelope.is_in(soap.namespace(), "Envelope"))
            .ok_or_else(|| Refusal::invalid("The message is no SOAP envelope."))?;
        let is = |part: &Element, name| part.is_in(soap.namespace(), name);
        let (header, body) = match Vec::from_iter(envelope.children())[..] {
            [body] if is(&body, "Body") => (None, body),
            [header, body] if is(&header, "Header") && is(&body, "Body") => (Some(header), body),
            _ => {
                return Err(Refusal::invalid(
                    "An envelope has one Body, after at most one Header.",
                ));
            }
        };
        let blocks = header.into_iter().flat_map(Element::children);
        let security = blocks.filter(|block| block.is_in(SECURITY, "Security"));
        Ok(Self {
            soap,
            header,
            security: at_most_one(security, "The message has several Security headers.")?,
            payload: at_most_one(body.children(), "The body has several elements.")?,
            signatures: Signatures::of(document)
                .ok_or_else(|| Refusal::invalid("A SOAP message is plain XML, with no DTD."))?,
            body,
        })
    }

    pub fn headers(&self) -> impl Iterator<Item = Element<'a>> + use<'a> {
        self.header.into_iter().flat_map(Element::children)
    }

    /// WS-Addressing's headers of that name, in any of its versions.
    pub fn addressing(&self, name: &str) -> impl Iterator<Item = Element<'a>> {
        self.headers().filter(move |block| block.name() == name && is_addressing(block))
    }

    /// The message, unless it has a header that must be understood and is not.
    pub fn understood(&self) -> Answer<&Self> {
        let is_mandatory = |block: &Element| {
            block.attributes().any(|it| {
                it.name() == "mustUnderstand" && ["1", "true"].contains(&it.value().trim())
            })
        };
        let is_unknown = |block: &Element| block.namespace() != SECURITY && !is_addressing(block);
        match self.headers().filter(is_mandatory).find(is_unknown) {
            Some(block) => Err(Refusal::invalid("A mandatory header is not understood.")
                .because(format!("the mandatory header `{}` is not understood", block.name()))),
            None => Ok(self),
        }
    }

    /// A client that uses WS-Addressing gets it back.
    pub fn reply(&self, action: &str, body: &str) -> Response {
        let header = self.addressing("MessageID").next().map(|id| {
            format!(
                "<a:Action xmlns:a=\"{ADDRESSING}\">{action}</a:Action><a:RelatesTo xmlns:a=\"{ADDRESSING}\">{}</a:RelatesTo>",
                escape(id.text().trim())
            )
        });
        self.soap.response(200, &header.unwrap_or_default(), body)
    }
}

impl Soap {
    pub fn of_content_type(content_type: &str) -> Self {
        if content_type.trim_start().starts_with("application/soap+xml") {
            Self::OneTwo
        } else {
            Self::OneOne
        }
    }

    pub fn namespace(self) -> &'static str {
        match self {
            Self::OneOne => "http://schemas.xmlsoap.org/soap/envelope/",
            Self::OneTwo => "http://www.w3.org/2003/05/soap-envelope",
        }
    }

    pub fn content_type(self) -> &'static str {
        match self {
            Self::OneOne => "text/xml; charset=utf-8",
            Self::OneTwo => "application/soap+xml; charset=utf-8",
        }
    }

    pub fn envelope(self, header: &str, body: &str) -> String {
        let header = if header.is_empty() {
            String::new()
        } else {
            format!("<s:Header>{header}</s:Header>")
        };
        format!(
            "<s:Envelope xmlns:s=\"{}\">{header}<s:Body>{body}</s:Body></s:Envelope>",
            self.namespace()
        )
    }

    fn response(self, status: u16, header: &str, body: &str) -> Response {
        Response {
            status,
            content_type: self.content_type(),
            body: self.envelope(header, body),
            entry: None,
        }
    }

    /// It names its entry in the log, so that the caller can ask the administrator.
    pub fn fault(self, refusal: &Refusal, entry: Option<i64>) -> Response {
        let number = entry.map(|number| format!(" (Log entry {number}.)")).unwrap_or_default();
        let reason = format!("{}{number}", refusal.public);
        let (status, fault) = match (self, refusal.code) {
            (Self::OneOne, code) => {
                let code = code.map_or_else(|| "s:Server".to_owned(), |code| format!("wst:{code}"));
                (500, format!("<faultcode>{code}</faultcode><faultstring>{reason}</faultstring>"))
            }
            (Self::OneTwo, code) => {
                let (status, side) =
                    if code.is_some() { (400, "Sender") } else { (500, "Receiver") };
                let subcode = code
                    .map(|code| format!("<s:Subcode><s:Value>wst:{code}</s:Value></s:Subcode>"));
                let code = format!(
                    "<s:Code><s:Value>s:{side}</s:Value>{}</s:Code>",
                    subcode.unwrap_or_default()
                );
                let text = format!("<s:Text xml:lang=\"en\">{reason}</s:Text>");
                (status, format!("{code}<s:Reason>{text}</s:Reason>"))
            }
        };
        let body = format!("<s:Fault xmlns:wst=\"{TRUST_1_3}\">{fault}</s:Fault>");
        Response { entry, ..self.response(status, "", &body) }
    }
}
