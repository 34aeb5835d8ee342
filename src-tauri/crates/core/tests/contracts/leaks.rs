//! What must not leave with a promoted contract, and public addresses in place of inner ones.

use entente_core::analysis::registry::leaks_of;

use crate::support::*;

fn leaks(text: &str) -> Vec<String> {
    leaks_of(&PLAIN.promote(text)).into_iter().map(|leak| leak.name).collect()
}

fn at(address: &str) -> String {
    let port = format!("binding=\"tns:B\"><v:address location='{address}'/></port>");
    shop("", &format!("<wsp:Policy>{}</wsp:Policy>", token("role")))
        .replace("binding=\"tns:B\"/>", &port)
}

#[test]
fn a_password_or_key_is_a_leak_wherever_it_stands() {
    for secret in [
        "<v:Password>s3cret</v:Password>",
        "<v:DbPwd><![CDATA[s3cret]]></v:DbPwd>",
        "<v:Store clientSecret = \"s3cret\"/>",
        "<v:Store API_KEY='s3cret'/>",
        "<v:property name='db.password' value='s3cret'/>",
        "<v:property name='db.password'>s3cret</v:property>",
        "<xs:element name='password' default='s3cret'/>",
        "<!-- log in as deploy, password: letmein -->",
        "<!-- the password is s3cret for now -->",
        "<!-- <Password>s3cret</Password> -->",
        "<!-- { \"apiKey\": \"s3cret\" } -->",
        "<!-- -----BEGIN RSA PRIVATE KEY----- -->",
        "<v:Link to='https://deploy:s3cret@a.example/'/>",
        "<v:Link to='https://a.example/?wsdl&amp;access_token=s3cret'/>",
    ] {
        assert_eq!(leaks(&policy(secret)), ["password"], "{secret}");
    }
}

#[test]
fn speaking_of_passwords_is_no_leak() {
    for harmless in [
        "<xs:element name='password' type='xs:string'/><xs:enumeration value='password'/>",
        "<xs:element name='usePassword' default='false'/>",
        "<v:operation name='changePassword' action='urn:changePassword'>\n</v:operation>",
        "<v:UsePassword Type='urn:profile#PasswordText'/><pwd:A xmlns:pwd='urn:a' type='pwd:B'/>",
        "<!-- password: the one that the user was given -->",
        "<!-- A password is required.\n -->",
        "<v:Password>${PASSWORD}</v:Password><v:Password>****</v:Password>",
        "<v:Link to='https://ann@a.example/' also='http://@host@:@port@/'/>",
        "<xs:pattern value='c:\\dd\\\\ab\\d'/><v:Link to='https://a.example/var/home/'/>",
    ] {
        assert_eq!(leaks(&policy(harmless)), [""; 0], "{harmless}");
    }
}

#[test]
fn a_file_path_is_a_leak() {
    for path in [
        "C:\\Users\\ann\\a.xsd",
        "file:///srv/a.xsd",
        "/home/ann/a.wsdl",
        "\\\\files\\wsdl\\a.xsd",
        "D:/work/a.xsd",
    ] {
        assert_eq!(leaks(&policy(&format!("<!-- made from {path} -->"))), [path]);
    }
}

#[test]
fn an_inner_host_is_a_leak_in_an_endpoint_an_import_or_a_metadata_address() {
    assert_eq!(leaks(&at("http://localhost:${port}/shop")), ["localhost"]);
    assert_eq!(leaks(&at("https://shop.example/")), [""; 0]);
    let import = "<import namespace='urn:types' location='http://build7/types.xsd'/>";
    assert_eq!(leaks(&shop(import, "")), ["build7"]);
    let kept = issued(
        "<sp:Issuer><wsa:Address>bank</wsa:Address><wsa:Metadata><wsa:Address>http://10.0.0.9/mex</wsa:Address></wsa:Metadata></sp:Issuer>",
    );
    let promotion = Setup { service: "keep_issuers = ['bank']", ..PLAIN }.promote(policy(&kept));
    assert_eq!(leaks_of(&promotion)[0].name, "10.0.0.9");
    // A namespace is only a name, and the domain's own issuer is replaced.
    assert_eq!(
        leaks(&policy(
            &(issued(&issuer("http://host:${port}/sts")) + "<a:B xmlns:a='http://tempuri/'/>")
        )),
        [""; 0]
    );
}

#[test]
fn a_public_address_takes_the_place_of_an_inner_one_and_of_its_secrets() {
    let service = "public_addresses = [{ inner = 'http://app:80', public = 'https://a.example/' }, \
                   { inner = 'http://app:80/b', public = 'https://b.example' }]";
    for (inner, public) in [
        ("http://app:80/shop", "https://a.example/shop"),
        ("http://ann:s3cret@app:80/b/c?v=1&amp;key=s3cret", "https://b.example/c?v=1"),
        ("http://app:80/bc", "https://a.example/bc"),
    ] {
        let promotion = Setup { service, ..PLAIN }.promote(at(inner));
        assert_has(&saved_text(&promotion), &format!("location='{public}'"));
        assert_eq!(codes(&promotion.diagnostics), [""; 0]);
        assert!(promotion.changes.iter().all(|change| !change.summary.contains("s3cret")));
    }
    assert_eq!(
        codes(&Setup { service, ..PLAIN }.promote(at("http://app:8080/")).diagnostics),
        ["leak@1"]
    );
}
