//! A contract as statements: its tokens in words, and a digest for all that words leave out.

use aws_lc_rs::digest::{SHA256, digest};

use crate::base::text::{hex, listing};
use crate::contract::{ClaimRequirement, Contract, TokenRequirement};
use crate::model::Service;

pub(super) fn statements(service: &Service, contract: &Contract) -> Vec<String> {
    let tokens = contract.requirements().into_iter().flat_map(|all| &all.tokens);
    let tokens = tokens.map(|token| token_text(token, service.keeps(token)));
    let credentials = contract.requirements().into_iter().flat_map(|all| &all.credentials);
    let demands = tokens.chain(credentials.map(|credential| credential.words()));
    demands.chain([format!("files with the digest {}", short_digest(contract))]).collect()
}

fn token_text(token: &TokenRequirement, is_third_partys: bool) -> String {
    let claim = |claim: &ClaimRequirement| {
        let optional = if claim.optional { " (optional)" } else { "" };
        format!("{}{}{optional}", claim.uri, claim.condition())
    };
    let mut claims = Vec::from_iter(token.claims.iter().map(claim));
    claims.sort();
    let whose = if is_third_partys { "a third party's" } else { "the" };
    let issuer = token.issuer.as_deref().unwrap_or("any issuer");
    let text = format!("{whose} {} from {issuer}", token.kind);
    if claims.is_empty() { text } else { format!("{text} with {}", listing(claims, 12)) }
}

/// Not of the files' names or line ends, which copying a description may change.
fn short_digest(contract: &Contract) -> String {
    let of_file = |(_, bytes): (&str, &[u8])| {
        let is_kept =
            |&(at, &byte): &(usize, &u8)| byte != b'\r' || bytes.get(at + 1) != Some(&b'\n');
        let plain = Vec::from_iter(bytes.iter().enumerate().filter(is_kept).map(|(_, &byte)| byte));
        digest(&SHA256, &plain).as_ref().to_vec()
    };
    hex(&digest(&SHA256, &Vec::from_iter(contract.files().flat_map(of_file))).as_ref()[..16])
}
