//! However a negotiation goes, both sides end with the same table.

#![allow(clippy::unwrap_used, reason = "helpers of tests fail by panicking")]

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use entente_core::base::Keyword;
use entente_core::base::signing::{Signer, generate_key};
use entente_core::changes::negotiation::{ChangeDraft, NegotiationStep, ProposalReview};
use entente_core::changes::{Edit, negotiation};
use entente_core::contract::Contract;
use entente_core::formats::description;
use entente_core::formats::proposal::IncomingProposal;
use entente_core::io::files;
use entente_core::model::*;
use fastrand::Rng;
use jiff::Timestamp;

static SIGNER: LazyLock<Signer> = LazyLock::new(|| {
    let (folder, key) =
        (tempfile::tempdir().unwrap(), generate_key("both", Timestamp::now()).unwrap());
    std::fs::write(folder.path().join("key.pem"), key.key + &key.certificate).unwrap();
    files::read_signer(&folder.path().join("key.pem"), None, None).unwrap()
});

/// One side's workspace, with B's agreement from A as the subject.
struct Party(Federation);

impl Party {
    /// `rest` is the agreement's other keys.
    fn with(rows: &[String], rest: &str) -> Self {
        let rows = rows.iter().map(|row| row.split_once(" -> ").unwrap());
        let rows = rows.map(|(when, grant)| format!("{{ when = ['{when}'], grant = '{grant}' }},"));
        let text = format!(
            "[federation]\nname = 'F'\ntoken_service = 'urn:sts'\n\
             [[domains]]\nname = 'A'\nattributes = [{{ name = 'r' }}]\n\
             [[domains]]\nname = 'B'\nattributes = [{{ name = 'g' }}]\nservices = [{{ name = 's' }}]\n\
             [[domains.agreements]]\nfrom = 'A'\nrows = [{}]\n{rest}",
            String::from_iter(rows)
        );
        Self(description::read("", text.as_bytes(), &|_| Contract::from_files(Vec::new())).unwrap())
    }

    fn apply(&mut self, edit: Edit) {
        self.0 = self.0.edited(edit).unwrap().0;
    }

    fn step(&mut self, step: NegotiationStep) {
        self.apply(Edit::Negotiate { step });
    }

    fn propose(&mut self, side: Side, changes: Vec<ChangeDraft>) {
        let [domain, provider] = ["A", "B"].map(|name| self.0.find_domain(name).unwrap());
        let subject = Subject { kind: SubjectKind::Agreement, domain, provider: Some(provider) };
        self.step(NegotiationStep::Start { subject, side, title: String::new(), changes });
    }

    fn review(&self) -> ProposalReview {
        negotiation::review(&self.0, self.proposal()).unwrap()
    }

    fn proposal(&self) -> Id {
        self.0.all::<Proposal>().next().unwrap().0
    }

    fn answer(&mut self, number: Option<u32>, answer: Answer) {
        self.step(NegotiationStep::Answer { proposal: self.proposal(), number, answer });
    }

    fn put(&mut self, number: Option<u32>, change: ChangeDraft) {
        self.step(NegotiationStep::Put { proposal: self.proposal(), number, change });
    }

    fn sign(&mut self) -> String {
        let outgoing = negotiation::outgoing(&self.0, self.proposal(), Timestamp::now());
        let (text, sent) = outgoing.unwrap().sign(&SIGNER).unwrap();
        self.apply(sent);
        text
    }

    fn take_in(&mut self, text: &str) {
        let incoming = IncomingProposal::read("proposal.xml", text.as_bytes()).unwrap();
        let fingerprint = incoming.certificate().unwrap().fingerprint;
        self.apply(incoming.receipt(Some(&fingerprint), Timestamp::now()));
    }

    fn send_to(&mut self, other: &mut Self) {
        other.take_in(&self.sign());
    }

    fn rows(&self) -> BTreeSet<String> {
        self.0.all::<Row>().map(|(_, row)| self.0.row_text(row).replace('→', "->")).collect()
    }

    fn agreement(&self) -> (usize, String) {
        let (_, agreement) = self.0.all::<Agreement>().next().unwrap();
        (agreement.entrusts.len(), agreement.terms.to_string())
    }
}

fn add(row: &str) -> ChangeDraft {
    ChangeDraft::Row { before: None, after: Some(row.parse().unwrap()) }
}

fn any_row(random: &mut Rng) -> String {
    format!("r={} -> g={}", random.u8(..4), random.u8(..3))
}

fn calls_per_day(calls: u32) -> ChangeDraft {
    let mut terms = Terms::default();
    terms.calls_per_day = Some(calls);
    ChangeDraft::Terms { terms }
}

/// Answers each change in some way. What collides cannot be accepted.
fn take_turn(party: &mut Party, random: &mut Rng, is_weary: bool) {
    for item in party.review().items {
        let number = Some(item.number);
        match (random.u8(..if is_weary { 1 } else { 9 }), &item.change) {
            (1 | 2, _) => party.answer(number, Answer::Reject),
            (3 | 4, Amendment::Row { .. }) => party.put(number, add(&any_row(random))),
            (3, Amendment::Terms { .. }) => party.put(number, calls_per_day(random.u32(1..4))),
            (5, _) => party.answer(number, Answer::Accept),
            _ => {}
        }
    }
    if !is_weary && random.u8(..4) == 0 {
        party.put(None, add(&any_row(random)));
    }
    if is_weary || random.u8(..6) > 0 {
        party.answer(None, Answer::Accept);
    }
    while let Some(item) = party.review().items.iter().find(|it| it.collision.is_some()) {
        party.answer(Some(item.number), Answer::Reject);
    }
}

#[test]
fn the_tables_end_equal_and_hold_nothing_that_was_turned_down() {
    let mut seen = BTreeMap::<_, usize>::new();
    for seed in 0..std::env::var("ENTENTE_SEEDS").map_or(150, |count| count.parse().unwrap()) {
        let mut random = Rng::with_seed(seed);
        let rows = Vec::from_iter((0..random.usize(1..5)).map(|_| any_row(&mut random)));
        let rest = ["", "entrusts = ['s']", "entrusts = ['s']\nterms = { calls_per_day = 9 }"]
            [random.usize(..3)];
        let shared = Vec::from_iter(rows.iter().filter(|_| random.u8(..3) == 0).cloned());
        let mut speaker = Party::with(&rows, rest);
        let mut listener = Party::with(&shared, if random.u8(..3) == 0 { rest } else { "" });
        let mut changes = vec![ChangeDraft::InForce];
        changes.extend(random.bool().then(|| add(&any_row(&mut random))));
        let before = shared.first().filter(|_| random.bool()).map(|row| row.parse().unwrap());
        changes.extend(before.map(|row| ChangeDraft::Row { before: Some(row), after: None }));
        speaker.propose(if random.bool() { Side::Domain } else { Side::Host }, changes);
        for round in 0.. {
            speaker.send_to(&mut listener);
            std::mem::swap(&mut speaker, &mut listener);
            if speaker.review().stance.is_none() {
                break;
            }
            take_turn(&mut speaker, &mut random, round >= seed % 5);
        }
        let state = speaker.review().summary.state;
        assert_eq!(listener.review().summary.state, state, "seed {seed}");
        assert_eq!(speaker.rows(), listener.rows(), "seed {seed}");
        assert_eq!(speaker.agreement().0, listener.agreement().0, "seed {seed}");
        if state == ProposalState::InForce {
            assert_eq!(speaker.agreement(), listener.agreement(), "seed {seed}");
        }
        let items = &speaker.0.require::<Proposal>(speaker.proposal()).unwrap().items;
        let agreed =
            items.iter().filter(|item| item.is_live()).filter_map(|item| match &item.change {
                Amendment::Row { after, .. } => {
                    Some(after.as_ref()?.to_string().replace('→', "->"))
                }
                _ => None,
            });
        assert!(speaker.rows().is_subset(&agreed.collect()), "seed {seed}");
        *seen.entry(state.word()).or_default() += 1;
        *seen.entry("countered twice").or_default() +=
            usize::from(items.iter().any(|it| !it.superseded.is_empty()));
    }
    assert!(seen.len() == 3 && seen.values().all(|&count| count >= 5), "{seen:?}");
}

#[test]
fn a_review_says_what_will_end_and_what_stays_different() {
    let rows = ["r=1 -> g=1", "r=2 -> g=2"].map(str::to_owned);
    let (mut ours, mut theirs) =
        (Party::with(&rows, "terms = { calls_per_day = 9 }"), Party::with(&[], ""));
    ours.propose(Side::Host, vec![ChangeDraft::InForce]);
    ours.send_to(&mut theirs);
    theirs.answer(Some(1), Answer::Reject);
    theirs.put(Some(2), add("r=2 -> g=3"));
    theirs.answer(Some(3), Answer::Reject);
    theirs.send_to(&mut ours);
    let ends =
        |party: &Party| Vec::from_iter(party.review().items.into_iter().flat_map(|it| it.ends));
    assert_eq!(
        ends(&ours),
        ["the row r=1 → g=1", "the row r=2 → g=2", "the terms (9 calls a day)"]
    );
    assert_eq!(ours.rows().len(), 2);

    // No terms are lifted without an acceptance.
    ours.answer(Some(2), Answer::Reject);
    ours.send_to(&mut theirs);
    assert_eq!((ours.rows().len(), ours.agreement().1.as_str()), (0, "9 calls a day"));
    assert_eq!(
        ours.review().items[2].differences,
        ["Not agreed, yet in force here: the terms (9 calls a day)."]
    );
}

#[test]
fn a_last_file_cannot_end_a_row_that_was_never_proposed() {
    let kept = ["r=1 -> g=1".to_owned()];
    let (mut ours, mut theirs) = (Party::with(&kept, ""), Party::with(&[], ""));
    ours.propose(Side::Host, vec![add("r=2 -> g=2")]);
    ours.send_to(&mut theirs);
    theirs.answer(None, Answer::Reject);
    let honest = serde_json::to_string(theirs.0.record(theirs.proposal()).unwrap()).unwrap();
    let forged: Record =
        serde_json::from_str(&honest.replace(r#""value":"2""#, r#""value":"1""#)).unwrap();
    let mut forger = Party::with(&[], "");
    forger.apply(forger.0.reserve(forged).1);
    forger.send_to(&mut ours);
    assert_eq!(ours.review().items[0].text, "Add the row r=1 → g=1");
    assert_eq!((ours.review().summary.state, ours.rows()), (ProposalState::Rejected, kept.into()));
}
