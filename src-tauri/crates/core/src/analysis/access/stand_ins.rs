//! The other members' border summaries, as attributes and rows that do the same. The checks then
//! need nothing new: they run on a federation in which those stand in for the members' own.

use rustc_hash::FxHashMap;

use crate::model::*;

/// What one stand-in row says, for a finding to blame.
#[derive(Debug, Clone, Copy)]
pub(super) struct Origin {
    /// The summary's record.
    pub border: Id,
    /// An index into its relay; `None` for what it sends.
    pub relay: Option<usize>,
}

/// The federation with stand-ins, whose ids begin at `fed`'s next. `None` if it has no summary of
/// another workspace's domain.
pub(super) fn with_stand_ins(fed: &Federation) -> Option<(Federation, FxHashMap<Id, Origin>)> {
    let mut borders = fed.all::<Border>().filter(|(_, border)| !border.is_own).peekable();
    borders.peek()?;
    let federated = fed.attributes_of(None).map(|(id, it)| (it.uri.as_str(), (id, it.value_type)));
    let mut builder = Builder {
        fed: fed.clone(),
        federated: federated.collect(),
        origins: FxHashMap::default(),
        domain: Id::SETTINGS,
        origin: Origin { border: Id::SETTINGS, relay: None },
        arrived: FxHashMap::default(),
    };
    for (id, Border { domain, summary, .. }) in borders {
        (builder.domain, builder.arrived) = (*domain, FxHashMap::default());
        for (index, row) in summary.relay.iter().enumerate() {
            builder.origin = Origin { border: id, relay: Some(index) };
            builder.relay(row);
        }
        builder.origin = Origin { border: id, relay: None };
        builder.sends(&summary.sends);
    }
    Some((builder.fed, builder.origins))
}

/// What names an attribute that the federation has lost is left out; `unseen` says so.
struct Builder<'a> {
    fed: Federation,
    federated: FxHashMap<&'a str, (Id, ValueType)>,
    origins: FxHashMap<Id, Origin>,
    domain: Id,
    origin: Origin,
    /// For each federated attribute, the domain's copy of it.
    arrived: FxHashMap<Id, Id>,
}

fn on(attribute: Id, test: Test) -> Condition {
    Condition { attribute, test }
}

fn is(attribute: Id, number: usize) -> Condition {
    on(attribute, Test::Is(number.to_string()))
}

impl Builder<'_> {
    fn add(&mut self, record: impl Into<Record>) -> Id {
        let id = Id(self.fed.next_id);
        self.fed.next_id += 1;
        self.fed.put(id, record.into());
        id
    }

    fn attribute(
        &mut self,
        source: Source,
        value_type: ValueType,
        values: Option<Vec<String>>,
    ) -> Id {
        let blank = Attribute::new(Some(self.domain), format!("#{}", self.fed.next_id));
        self.add(Attribute { source, value_type, values, ..blank })
    }

    fn row(
        &mut self,
        table: fn(Id) -> Table,
        when: Vec<Condition>,
        attribute: Id,
        value: Option<String>,
    ) {
        let id = self.add(Row::new(table(self.domain), when, Term { attribute, value }));
        self.origins.insert(id, self.origin);
    }

    /// One condition that holds for just these values of a local attribute, so that it can be copied.
    fn narrowed(&mut self, (from, value_type): (Id, ValueType), values: &ValueSet) -> Condition {
        let mut copy = |test, values| {
            let part = self.attribute(Source::Derived, value_type, values);
            self.row(Table::Derive, vec![on(from, test)], part, None);
            part
        };
        match *values {
            ValueSet::OneOf(ref only) if only.len() == 1 => on(from, Test::Is(only[0].clone())),
            ValueSet::OneOf(ref several) => on(copy(Test::Any, Some(several.clone())), Test::Any),
            ValueSet::Range(Bound(i64::MIN), high) => on(from, Test::AtMost(high)),
            ValueSet::Range(low, Bound(i64::MAX)) => on(from, Test::AtLeast(low)),
            ValueSet::Range(low, high) => on(copy(Test::AtLeast(low), None), Test::AtMost(high)),
            _ => on(from, Test::Any),
        }
    }

    fn relay(&mut self, RelayRow { when, grant, value, .. }: &RelayRow) -> Option<()> {
        let (grant, mut conditions) = (self.federated.get(grant.as_str())?.0, Vec::new());
        for FederatedValues { attribute, values, .. } in when {
            let (federated, value_type) = *self.federated.get(attribute.as_str())?;
            if !self.arrived.contains_key(&federated) {
                let copy = self.attribute(Source::Derived, value_type, None);
                self.row(Table::Inbound, vec![on(federated, Test::Any)], copy, None);
                // All of the relay's rows share it, so it is no one row's doing.
                self.origins.remove(&Id(self.fed.next_id - 1));
                self.arrived.insert(federated, copy);
            }
            conditions.push(self.narrowed((self.arrived[&federated], value_type), values));
        }
        // What any visitor is given must not go to those who are at home.
        if conditions.is_empty() {
            let visitor = self.attribute(Source::Derived, ValueType::Integer, None);
            self.row(Table::Inbound, Vec::new(), visitor, Some("0".to_owned()));
            conditions.push(is(visitor, 0));
        }
        self.row(Table::Outbound, conditions, grant, value.clone());
        Some(())
    }

    fn sends(&mut self, SentTokens { always, choices, exceptions, .. }: &SentTokens) {
        always.iter().for_each(|values| _ = self.send(values, None));
        for options in choices {
            // A holder has one value of an integer attribute.
            let choice = self.attribute(Source::User, ValueType::Integer, None);
            for (index, option) in options.iter().enumerate() {
                option
                    .claims
                    .iter()
                    .for_each(|values| _ = self.send(values, Some(is(choice, index))));
                option
                    .numbers
                    .iter()
                    .for_each(|number| self.send_number(number, is(choice, index)));
            }
        }
        for token in exceptions {
            let exception = self.attribute(Source::Derived, ValueType::Integer, None);
            let holds = vec![Claim { attribute: exception, value: "0".to_owned() }];
            self.add(User { domain: self.domain, name: format!("#{}", exception.0), holds });
            for FederatedValues { attribute, values, .. } in token {
                let Some(&(to, _)) = self.federated.get(attribute.as_str()) else { continue };
                for value in self.listed(to, values) {
                    self.row(Table::Outbound, vec![is(exception, 0)], to, Some(value));
                }
            }
        }
    }

    /// The values of a set that is not endless.
    fn listed(&self, attribute: Id, values: &ValueSet) -> Vec<String> {
        match values {
            ValueSet::OneOf(values) => values.clone(),
            _ => self
                .fed
                .get::<Attribute>(attribute)
                .and_then(|it| it.values.clone())
                .unwrap_or_default(),
        }
    }

    /// Lets a holder send all of these values at once.
    fn send(&mut self, sent: &FederatedValues, option: Option<Condition>) -> Option<()> {
        let (to, value_type) = *self.federated.get(sent.attribute.as_str())?;
        if value_type == ValueType::Integer {
            for value in self.listed(to, &sent.values) {
                let flag =
                    self.attribute(Source::User, ValueType::Integer, Some(vec!["0".to_owned()]));
                self.row(
                    Table::Outbound,
                    [is(flag, 0)].into_iter().chain(option.clone()).collect(),
                    to,
                    Some(value),
                );
            }
            return Some(());
        }
        let (listed, excepted) = match &sent.values {
            ValueSet::AllBut(excepted) => (None, &excepted[..]),
            values => (Some(self.listed(to, values)), &[][..]),
        };
        let held = self.attribute(Source::User, value_type, listed);
        for value in excepted.iter().cloned() {
            self.add(Conflict {
                domain: self.domain,
                claims: vec![Claim { attribute: held, value }],
            });
        }
        self.row(
            Table::Outbound,
            [on(held, Test::Any)].into_iter().chain(option).collect(),
            to,
            None,
        );
        Some(())
    }

    fn send_number(&mut self, number: &SentNumber, option: Condition) {
        let held = self.attribute(Source::User, ValueType::Integer, None);
        let within =
            self.narrowed((held, ValueType::Integer), &ValueSet::Range(number.low, number.high));
        for uri in &number.attributes {
            if let Some(&(to, _)) = self.federated.get(uri.as_str()) {
                self.row(Table::Outbound, vec![within.clone(), option.clone()], to, None);
            }
        }
    }
}
