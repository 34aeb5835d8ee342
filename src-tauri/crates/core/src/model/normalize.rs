//! One spelling for everything that has several: `007` years are 7, and a repeat is kept once.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::claim::{Claim, Condition, Term, Test, integer};
use super::federation::Federation;
use super::pattern::Template;
use super::record::Record;
use super::records::{Attribute, Caller, Row, ValueType};
use crate::base::Id;
use crate::base::text::{dedupe, dedupe_by, unique_name};

const NOT_IN_URN: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

impl Federation {
    pub(crate) fn normalized(&self, mut record: Record) -> Record {
        record.for_each_value(&mut |attribute, value| {
            if self.get::<Attribute>(attribute).is_some_and(|a| a.value_type == ValueType::Integer)
            {
                respell_integer(value);
            }
        });
        match &mut record {
            Record::Settings(settings) => {
                [&mut settings.name, &mut settings.token_service, &mut settings.dialect]
                    .into_iter()
                    .for_each(trim);
                settings.metadata = settings.metadata.take().filter(|url| !url.trim().is_empty());
                settings.metadata.iter_mut().for_each(trim);
            }
            Record::Domain(domain) => {
                [&mut domain.token_services, &mut domain.scopes].into_iter().for_each(trim_all)
            }
            Record::Attribute(attribute) => self.normalize_attribute(attribute),
            Record::Row(row) => row.normalize(),
            Record::Conflict(conflict) => dedupe(&mut conflict.claims),
            Record::User(user) => dedupe(&mut user.holds),
            Record::Agreement(agreement) => {
                dedupe(&mut agreement.entrusts);
                agreement.terms.days.iter_mut().for_each(dedupe);
            }
            Record::Service(service) => {
                trim_all(&mut service.keep_issuers);
                dedupe(&mut service.also_request);
                for address in &mut service.public_addresses {
                    [&mut address.inner, &mut address.public].into_iter().for_each(trim);
                }
                dedupe_by(&mut service.public_addresses, |it| {
                    (it.inner.clone(), it.public.clone())
                });
                service.actions.iter_mut().for_each(dedupe);
                dedupe(&mut service.holds);
                dedupe(&mut service.permit);
                dedupe(&mut service.calls);
            }
            Record::Certificate(own) => own.base64 = super::certificate::bare(&own.base64),
            Record::Expectation(test) => dedupe(&mut test.with),
            _ => {}
        }
        record
    }

    fn normalize_attribute(&self, attribute: &mut Attribute) {
        trim(&mut attribute.uri);
        if attribute.uri.is_empty() {
            // A renamed attribute keeps its URI, so the plain default may be taken.
            attribute.uri = unique_name(&self.default_uri(attribute), |uri| {
                self.attribute_by_uri(attribute.owner, uri).is_some()
            });
        }
        if let Some(values) = &mut attribute.values {
            if attribute.value_type == ValueType::Integer {
                values.iter_mut().for_each(respell_integer);
            }
            dedupe(values);
        }
    }

    pub(crate) fn default_uri(&self, attribute: &Attribute) -> String {
        let owner = self.name_of(attribute.owner.unwrap_or(Id::SETTINGS));
        let encode = |text| utf8_percent_encode(text, NOT_IN_URN);
        format!("urn:entente:{}:{}", encode(&owner), encode(&attribute.name))
    }
}

impl Row {
    pub(crate) fn normalize(&mut self) {
        dedupe(&mut self.when);
        self.value.take_if(|template| template.0 == Template::VALUE);
    }
}

impl Record {
    /// Visits each attribute value that the record mentions.
    pub(crate) fn for_each_value(&mut self, visit: &mut impl FnMut(Id, &mut String)) {
        let mut claims: Vec<&mut Claim> = Vec::new();
        let mut conditions: Vec<&mut Condition> = Vec::new();
        let mut terms: Vec<&mut Term> = Vec::new();
        match self {
            Self::Row(row) => {
                conditions.extend(&mut row.when);
                terms.push(&mut row.grant);
            }
            Self::Conflict(conflict) => claims.extend(&mut conflict.claims),
            Self::User(user) => claims.extend(&mut user.holds),
            Self::Service(service) => {
                claims.extend(&mut service.holds);
                conditions.extend(service.permit.iter_mut().flat_map(|rule| &mut rule.when));
            }
            Self::Authorization(rule) => conditions.extend(&mut rule.when),
            Self::Expectation(test) => {
                claims.extend(&mut test.with);
                if let Caller::Holder { holds, .. } | Caller::Federated { holds } = &mut test.caller
                {
                    claims.extend(holds);
                }
            }
            Self::Acceptance(accepted) => {
                claims.extend(&mut accepted.conflict);
                terms.extend(&mut accepted.claim);
                if let Some(scope) = &mut accepted.covers {
                    conditions.extend(scope.holders.iter_mut().flatten());
                    for row in &mut scope.rows {
                        conditions.extend(&mut row.when);
                        terms.push(&mut row.grant);
                    }
                }
            }
            _ => {}
        }
        for claim in claims {
            visit(claim.attribute, &mut claim.value);
        }
        for condition in conditions {
            if let Test::Is(value) = &mut condition.test {
                visit(condition.attribute, value);
            }
        }
        for Term { attribute, value } in terms {
            value.iter_mut().for_each(|value| visit(*attribute, value));
        }
    }
}

/// What is no integer stays as it is, for validation to refuse.
fn respell_integer(value: &mut String) {
    if let Ok(number) = integer(value) {
        *value = number.to_string();
    }
}

fn trim(text: &mut String) {
    if text.trim().len() != text.len() {
        *text = text.trim().to_owned();
    }
}

fn trim_all(texts: &mut Vec<String>) {
    texts.iter_mut().for_each(trim);
    dedupe(texts);
}
