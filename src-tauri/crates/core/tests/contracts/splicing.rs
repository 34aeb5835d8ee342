//! New markup fits in, the rest stays, and the change list accounts for every difference.

use entente_core::contract::ChangeKind;

use crate::support::*;

const SPLIT: Setup = Setup { inbound: "function & country -> role", ..PLAIN };

const ORIGINAL: &str = "
\t<!-- kept -->
\t<sp:IssuedToken  a = 'kept' >
\t\t<t:Claims Dialect='urn:old'>
\t\t\t<ic:ClaimType Uri='own:role'/>
\t\t\t<ic:ClaimType Uri='own:rank' Optional='1'/>
\t\t</t:Claims>
\t</sp:IssuedToken >
\t<v:Store visibility='private'/>
";

const PROMOTED: &str = "
\t<!-- kept -->
\t<sp:IssuedToken  a = 'kept' >
\t\t<sp:Issuer>
\t\t\t<wsa:Address>fed-sts</wsa:Address>
\t\t</sp:Issuer>
\t\t<t:Claims Dialect='http://schemas.xmlsoap.org/ws/2005/05/identity'>
\t\t\t<ic:ClaimType Uri='fed:function'/>
\t\t\t<ic:ClaimType Uri='fed:country'/>
\t\t</t:Claims>
\t</sp:IssuedToken >
";

#[test]
fn new_markup_follows_the_indentation_quotes_and_line_ends_around_it() {
    for (end, indent) in [("\n", "\t"), ("\r\n", "    "), ("\r", " "), ("", "")] {
        let laid_out = |text: &str| text.replace('\n', end).replace('\t', indent);
        assert_eq!(SPLIT.rewrite(&laid_out(ORIGINAL)), laid_out(PROMOTED), "{end:?}");
    }
}

#[test]
fn each_change_has_its_place_in_both_texts_and_its_rows() {
    let fed = SPLIT.federation(&[("root.xml", policy(ORIGINAL).as_bytes())]);
    let promotion = promote(&fed, "D/S");
    let file = &promotion.files[0];
    let listed: Vec<_> =
        promotion.changes.iter().map(|c| (c.kind, file.lines_of(c).0, c.rows.len())).collect();
    use ChangeKind::{Claim, Dialect, Issuer, Secret};
    assert_eq!(
        listed,
        [(Issuer, 3, 0), (Dialect, 4, 0), (Claim, 5, 1), (Claim, 6, 0), (Secret, 9, 0)]
    );
    let renamed = &promotion.changes[2];
    assert_eq!(file.lines_of(renamed), (5, 8));
    assert_eq!(renamed.summary, "role becomes function, country");
    assert_has(&fed.describe(renamed.rows[0]), "inbound row function");

    let mut replayed = file.original_text().to_owned();
    for change in promotion.changes.iter().rev() {
        replayed.replace_range(change.before.clone(), &file.text()[change.after.clone()]);
    }
    assert_eq!(replayed, policy(PROMOTED));
}
