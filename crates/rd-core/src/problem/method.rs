//! The ways to prove a bound, and the names by which a user chooses among them.

use std::fmt;

/// Which end of a bracket a bound is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// No code does better.
    Converse,
    /// Some code does this well.
    Achievability,
}

impl Side {
    /// The lower end, and then the upper.
    pub const BOTH: [Self; 2] = [Self::Converse, Self::Achievability];

    /// `converse` or `achievability`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Converse => "converse",
            Self::Achievability => "achievability",
        }
    }
}

/// A way to prove a bound. Each source lists its own, in [`Source::methods`](crate::Source::methods).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Method {
    text: &'static str,
    /// None if it can prove either.
    side: Option<Side>,
    pair: Option<Pair>,
}

/// The tight pair takes in the classical one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Pair {
    Classical,
    Tight,
}

impl Method {
    /// `text` is what its bounds give as [`Bound::method`](crate::Bound::method).
    pub(crate) const fn converse(text: &'static str) -> Self {
        Self { side: Some(Side::Converse), ..Self::exact(text) }
    }

    pub(crate) const fn achievability(text: &'static str) -> Self {
        Self { side: Some(Side::Achievability), ..Self::exact(text) }
    }

    /// A method that gives both ends.
    pub(crate) const fn exact(text: &'static str) -> Self {
        Self { text, side: None, pair: None }
    }

    /// The same method, as a bound of Kostina and Verdú (2012).
    pub(crate) const fn classical(self) -> Self {
        Self { pair: Some(Pair::Classical), ..self }
    }

    /// The same method, as one of the pair that a certificate proves.
    pub(crate) const fn tight(self) -> Self {
        Self { pair: Some(Pair::Tight), ..self }
    }

    /// In a few words, such as "sphere covering".
    pub fn text(self) -> &'static str {
        self.text
    }

    /// As a config names it, such as `sphere_covering`.
    pub fn name(self) -> String {
        let letters =
            self.text.chars().filter(|&letter| letter.is_alphanumeric() || " -".contains(letter));
        letters.collect::<String>().to_lowercase().replace([' ', '-'], "_")
    }

    /// Whether it proves bounds on this side.
    pub fn proves(self, side: Side) -> bool {
        self.side.is_none_or(|own| own == side)
    }
}

/// Which bounds are wanted. On each side, the best of those that it includes is given.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Selection {
    /// The best that rdfig can prove.
    #[default]
    Best,
    /// The pair of V. Kostina and S. Verdú, *Fixed-length lossy compression in the finite
    /// blocklength regime* (2012), for the Bernoulli, erased and Gaussian sources.
    Classical,
    /// The pair that a certificate proves, for the Bernoulli source.
    Tight,
    /// The bounds of one method.
    Method(Method),
}

impl Selection {
    /// Every selection that these methods allow.
    pub(crate) fn among(methods: &[Method]) -> Vec<Self> {
        let pairs = [(Pair::Classical, Self::Classical), (Pair::Tight, Self::Tight)];
        let pairs =
            pairs.into_iter().filter(|(pair, _)| methods.iter().any(|it| it.pair == Some(*pair)));
        let single = methods.iter().copied().map(Self::Method);
        pairs.map(|(_, pair)| pair).chain([Self::Best]).chain(single).collect()
    }

    /// Whether it gives a bound on this side.
    pub fn has(self, side: Side) -> bool {
        !matches!(self, Self::Method(method) if !method.proves(side))
    }

    /// Whether the bounds of this method are among those that it chooses from.
    pub fn includes(self, method: Method) -> bool {
        match self {
            Self::Best => true,
            Self::Classical => method.pair == Some(Pair::Classical),
            Self::Tight => method.pair.is_some(),
            Self::Method(own) => own.text == method.text,
        }
    }
}

/// As a config names it.
impl fmt::Display for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Best => f.write_str("best"),
            Self::Classical => f.write_str("classical"),
            Self::Tight => f.write_str("tight"),
            Self::Method(method) => f.write_str(&method.name()),
        }
    }
}

/// The methods whose bounds will be read. A source may skip the others.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    One(Selection),
    /// The best, the classical and the tight pair.
    Pairs,
    Every,
}

impl Scope {
    pub(crate) fn has_best(self) -> bool {
        !matches!(self, Self::One(selection) if selection != Selection::Best)
    }

    /// Whether this method's own bound will be read, even if it is not the best.
    pub(crate) fn has(self, method: Method) -> bool {
        match self {
            Self::One(selection) => selection != Selection::Best && selection.includes(method),
            Self::Pairs => method.pair.is_some(),
            Self::Every => true,
        }
    }
}
