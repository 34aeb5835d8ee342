//! Several demands on one token, kept apart. Multiplied out, the seven services of one chain of
//! calls, each open to a few roles and their seniors, would make millions of sets.

use super::formula::{Formula, TooComplex};
use super::token::Token;
use crate::base::limits::CHAIN_DEMANDS;

/// Holds if every part does.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct AllOf(Vec<Formula>);

impl AllOf {
    pub fn always() -> Self {
        Self(Vec::new())
    }

    pub fn never() -> Self {
        Self(vec![Formula::never()])
    }

    pub fn of(parts: impl IntoIterator<Item = Formula>) -> Self {
        let mut all = Vec::new();
        for part in parts {
            match part.sets() {
                [] => return Self::never(),
                [only] if only.len() != 1 => {
                    all.extend(only.iter().map(|&atom| Formula::all_of([atom])));
                }
                _ => all.push(part),
            }
        }
        all.sort_unstable_by(|a, b| (a.sets().len(), a.sets()).cmp(&(b.sets().len(), b.sets())));
        all.dedup();
        Self(all)
    }

    /// Those with the fewest sets come first.
    pub fn parts(&self) -> &[Formula] {
        &self.0
    }

    pub fn is_never(&self) -> bool {
        self.0.first().is_some_and(Formula::is_never)
    }

    pub fn holds(&self, token: &Token) -> bool {
        self.0.iter().all(|part| part.holds(token))
    }

    /// How many sets it could make, multiplied out.
    pub fn combinations(&self) -> usize {
        self.0.iter().map(|part| part.sets().len()).fold(1, usize::saturating_mul)
    }

    /// Equal to `self` if `other` asks nothing that one of its parts does not.
    pub fn and(&self, other: &Self) -> Result<Self, TooComplex> {
        let mut parts = self.0.clone();
        for new in &other.0 {
            if !parts.iter().any(|known| known.implies(new)) {
                parts.retain(|known| !new.implies(known));
                parts.push(new.clone());
            }
            if parts.len() > CHAIN_DEMANDS {
                return Err(TooComplex);
            }
        }
        Ok(Self::of(parts))
    }

    pub fn or(&self, other: &Self) -> Result<Self, TooComplex> {
        if self.is_never() || other.is_never() {
            return Ok(if self.is_never() { other } else { self }.clone());
        }
        let pairs = self.0.len() * other.0.len();
        if self.combinations().saturating_add(other.combinations()) < pairs || pairs > CHAIN_DEMANDS
        {
            let [own, other] = [self, other].map(|all| all.multiplied(|product| product));
            return Ok(Self::of([own?.or(&other?)?]));
        }
        let either = self.0.iter().flat_map(|own| other.0.iter().map(|other| own.or(other)));
        Self::always().and(&Self::of(either.collect::<Result<Vec<_>, _>>()?))
    }

    /// Changes each part. One that can never hold settles it, however complex the others are.
    pub fn map(
        &self,
        mut change: impl FnMut(&Formula) -> Result<Formula, TooComplex>,
    ) -> Result<Self, TooComplex> {
        let mut parts = Vec::with_capacity(self.0.len());
        for part in &self.0 {
            match change(part) {
                Ok(changed) if changed.is_never() => return Ok(Self::never()),
                changed => parts.push(changed),
            }
        }
        Ok(Self::of(parts.into_iter().collect::<Result<Vec<_>, _>>()?))
    }

    /// As one formula. `shorten` is applied after each part.
    pub fn multiplied(
        &self,
        mut shorten: impl FnMut(Formula) -> Formula,
    ) -> Result<Formula, TooComplex> {
        self.0.iter().try_fold(Formula::always(), |product, part| Ok(shorten(product.and(part)?)))
    }
}

impl From<Formula> for AllOf {
    fn from(formula: Formula) -> Self {
        Self::of([formula])
    }
}
