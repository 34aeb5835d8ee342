//! Addresses as contracts write them. Real ones hold placeholders such as `${port}`, so they are
//! taken apart as text and never parsed as URLs.

use std::net::{IpAddr, Ipv4Addr};

/// Endings of names that only resolve inside an organisation.
const INNER_ENDINGS: [&str; 8] = [
    ".local",
    ".localhost",
    ".localdomain",
    ".internal",
    ".intranet",
    ".lan",
    ".corp",
    ".home.arpa",
];

/// How the names of query parameters end that carry a password or a key.
const SECRET_PARAMETERS: [&str; 9] =
    ["password", "passwd", "pass", "pwd", "secret", "key", "token", "sig", "signature"];

/// What stands before the authority, the user's part of it, the host with its port, and the rest.
fn parts(address: &str) -> Option<[&str; 4]> {
    let start = address.find("://").filter(|&at| !address[..at].contains(['/', '?', ' ']))? + 3;
    let end = address[start..].find(['/', '?', '#']).map_or(address.len(), |at| start + at);
    let host = address[start..end].rfind('@').map_or(start, |at| start + at + 1);
    Some([&address[..start], &address[start..host], &address[host..end], &address[end..]])
}

/// The scheme, host and port.
pub(crate) fn origin(address: &str) -> Option<String> {
    parts(address).map(|[scheme, _, host, _]| format!("{scheme}{host}"))
}

/// Its host, if that is a loopback, private or dotless one.
pub(crate) fn inner_host(address: &str) -> Option<&str> {
    let [_, _, with_port, _] = parts(address)?;
    let host = match with_port.strip_prefix('[') {
        Some(rest) => rest.split([']', '%']).next()?,
        None => with_port.split(':').next()?,
    };
    let is_inner_v4 = |ip: Ipv4Addr| {
        let is_carriers = ip.octets()[0] == 100 && ip.octets()[1] & 0xC0 == 64;
        ip.is_loopback()
            || ip.is_private()
            || ip.is_link_local()
            || ip.is_unspecified()
            || is_carriers
    };
    let is_inner = match host.parse::<IpAddr>().map(|ip| ip.to_canonical()) {
        Ok(IpAddr::V4(ip)) => is_inner_v4(ip),
        Ok(IpAddr::V6(ip)) => {
            ip.is_loopback()
                || ip.is_unspecified()
                || ip.is_unique_local()
                || ip.is_unicast_link_local()
        }
        Err(_) => {
            let name = host.trim_end_matches('.').to_ascii_lowercase();
            !name.contains('.') || INNER_ENDINGS.iter().any(|ending| name.ends_with(ending))
        }
    };
    (is_inner && !host.is_empty()).then_some(host)
}

/// Whether a query's `name=value` carries a password or a key.
pub(crate) fn is_secret_parameter(parameter: &str) -> bool {
    parameter.split_once('=').is_some_and(|(name, value)| {
        let name = name.to_ascii_lowercase();
        // UDDI's keys are public names. Azure calls a function's key `code`.
        let is_public = name.ends_with("modelkey") || name.ends_with("servicekey");
        let is_secret = SECRET_PARAMETERS.iter().any(|ending| name.ends_with(ending))
            || (name == "code" && value.len() >= 16);
        is_secret && !is_public && !value.is_empty()
    })
}

/// Without a user, a password, or parameters that carry secrets.
pub(crate) fn without_secrets(address: &str) -> String {
    let Some([scheme, _, host, rest]) = parts(address) else { return address.to_owned() };
    let Some((path, query)) = rest.split_once('?') else { return format!("{scheme}{host}{rest}") };
    let kept = Vec::from_iter(query.split('&').filter(|it| !is_secret_parameter(it)));
    format!("{scheme}{host}{path}{}{}", if kept.is_empty() { "" } else { "?" }, kept.join("&"))
}

/// Whether the text is a URI reference, as claims are named by. Letters of any script will do.
pub(crate) fn is_uri(text: &str) -> bool {
    let is_escape = |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    let is_scheme = |scheme: &str| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    };
    let first_segment = text.split(['/', '?', '#']).next().unwrap_or(text);
    let scheme = first_segment.split_once(':').map(|(scheme, _)| scheme);
    let authority = text[scheme.map_or(0, |scheme| scheme.len() + 1)..]
        .strip_prefix("//")
        .and_then(|rest| rest.split(['/', '?', '#']).next());
    let is_authority = |authority: &str| {
        let host = authority.split_once('@').map_or(authority, |(_, host)| host);
        !host.contains('@')
            && host.split_once(':').is_none_or(|(_, port)| port.parse::<u16>().is_ok())
    };
    !text.contains(is_foreign_to_uris)
        && text.matches('#').count() <= 1
        && text.split('%').skip(1).all(is_escape)
        && scheme.is_none_or(is_scheme)
        && authority.is_none_or(is_authority)
}

fn is_foreign_to_uris(c: char) -> bool {
    matches!(c, '<' | '>' | '"' | '{' | '}' | '|' | '\\' | '^' | '`' | '[' | ']')
        || c.is_whitespace()
        || c.is_control()
}

pub(crate) fn is_anonymous(address: &str) -> bool {
    ANONYMOUS.contains(&address)
}

pub(crate) const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
pub(super) const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";

pub(crate) fn is_reserved_namespace(uri: &str) -> bool {
    uri == XML_NAMESPACE || uri == XMLNS_NAMESPACE
}

pub(crate) const ANONYMOUS: [&str; 3] = [
    "http://www.w3.org/2005/08/addressing/anonymous",
    "http://schemas.xmlsoap.org/ws/2004/08/addressing/role/anonymous",
    // What WCF writes for the same thing.
    "http://schemas.microsoft.com/2005/12/ServiceModel/Addressing/Anonymous",
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inner_hosts_are_told_from_public_ones() {
        let inner = [
            ("http://localhost:${port}/a", "localhost"),
            ("https://u:p@10.4.0.17:8080", "10.4.0.17"),
            ("net.tcp://APPSRV01/x", "APPSRV01"),
            ("http://[::1]:80/", "::1"),
            ("http://[fd00::7]/", "fd00::7"),
            ("http://[::ffff:192.168.0.9]/", "::ffff:192.168.0.9"),
            ("http://172.31.0.1?wsdl", "172.31.0.1"),
            ("http://erp.City.LOCAL./", "erp.City.LOCAL."),
        ];
        for (address, host) in inner {
            assert_eq!(inner_host(address), Some(host));
        }
        for public in ["https://city.example/localhost", "http://172.32.0.1/", "urn:a:b", "a.xsd"] {
            assert_eq!(inner_host(public), None, "{public}");
        }
    }

    #[test]
    fn secrets_are_taken_out_of_an_address() {
        assert_eq!(
            without_secrets("https://u:p@w@h.example/a?wsdl&apiKey=1"),
            "https://h.example/a?wsdl"
        );
        assert_eq!(without_secrets("https://h.example/a?pwd=1"), "https://h.example/a");
    }

    #[test]
    fn a_uri_may_be_relative_but_has_no_spaces_or_braces() {
        let uris = ["Role", "urn:oid:2.5.4.6", "https://a.example:8443/x?y=1&z#f", "a%20b", "é/ü"];
        let others = ["50%", "a#b#c", "http://h:${port}/x", "1a:b", "a[0]", "a b", "{urn:a}b"];
        assert_eq!((uris.map(is_uri), others.map(is_uri)), ([true; 5], [false; 7]));
    }
}
