//! Structs whose fields are read from keys, so that no other code looks a value up by its name.

use rd_core::{Bernoulli, BlockLength, Distortion, Epsilon, Probability};

use super::{Key, Range, Value, Values};
use crate::Error;

/// A struct that [`parameters!`] declares.
pub(crate) trait Parameters: Sized {
    fn keys() -> Vec<Key>;

    /// `values` must have been checked against [`Self::keys`].
    fn read(values: &Values) -> Result<Self, Error>;
}

/// Declares a struct in which each field has the key, or the array of keys, that it is read from.
macro_rules! parameters {
    (
        $(#[$meta:meta])*
        $visibility:vis struct $name:ident {
            $($(#[$field_meta:meta])* $field_visibility:vis $field:ident: $type:ty = $keys:expr,)*
        }
    ) => {
        $(#[$meta])*
        $visibility struct $name {
            $($(#[$field_meta])* $field_visibility $field: $type,)*
        }

        impl $crate::parameters::Parameters for $name {
            fn keys() -> Vec<$crate::Key> {
                [$(Vec::<$crate::Key>::from($keys),)*].concat()
            }

            fn read(values: &$crate::parameters::Values) -> Result<Self, $crate::Error> {
                Ok(Self { $($field: values.field($keys.into())?,)* })
            }
        }
    };
}
pub(crate) use parameters;

/// Declares the words of a [`Domain::Choice`](crate::Domain::Choice), and what each is read as.
macro_rules! choices {
    ($visibility:vis const $words:ident: $type:ty = { $($word:literal => $meaning:expr,)* }) => {
        $visibility const $words: &[&str] = &[$($word),*];

        impl $crate::parameters::Field for $type {
            fn read(values: &[Option<&$crate::Value>]) -> Option<Result<Self, $crate::Error>> {
                match values {
                    $([Some($crate::Value::Text(word))] if word == $word => Some(Ok($meaning)),)*
                    _ => None,
                }
            }
        }
    };
}
pub(crate) use choices;

/// A type that a field may have.
pub(crate) trait Field: Sized {
    /// From the value of each of the field's keys. None if they do not suit the type.
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>>;
}

impl Values {
    pub(crate) fn field<T: Field>(&self, keys: Vec<Key>) -> Result<T, Error> {
        let values: Vec<_> = keys.iter().map(|key| self.get(key.name())).collect();
        let unsuited = || format!("a fault in rdfig: `{}` does not suit its field", keys[0].name());
        T::read(&values).unwrap_or_else(|| Err(Error::drawing(unsuited())))
    }
}

/// So that a field can name one key or an array of them.
impl From<Key> for Vec<Key> {
    fn from(key: Key) -> Self {
        vec![key]
    }
}

/// A type that is read from one number.
pub(crate) trait Numeric: Sized + PartialEq {
    fn of(number: f64) -> Result<Self, rd_core::Error>;
}

macro_rules! numeric {
    ($($type:ty = $convert:expr,)*) => {
        $(impl Numeric for $type {
            fn of(number: f64) -> Result<Self, rd_core::Error> {
                $convert(number)
            }
        })*
    };
}

numeric! {
    f64 = Ok,
    usize = |whole| Ok(whole as usize),
    Distortion = Distortion::new,
    Epsilon = Epsilon::new,
    Bernoulli = |p| Probability::new(p).map(Bernoulli::new),
    // The inner points of a range are not whole.
    BlockLength = |n: f64| BlockLength::new(n.round() as usize),
}

impl<T: Numeric> Field for T {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        let [Some(Value::Number(number))] = values else { return None };
        Some(T::of(*number).map_err(Error::from))
    }
}

/// The items of a list or a range, in their order.
impl<T: Numeric> Field for Vec<T> {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        let [Some(value)] = values else { return None };
        let items = value.numbers().into_iter().map(T::of).collect::<Result<Self, _>>();
        Some(items.map_err(Error::from).map(|mut items| {
            items.dedup();
            items
        }))
    }
}

/// For a key with no default.
impl<T: Field> Field for Option<T> {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        if values.iter().all(Option::is_none) {
            return Some(Ok(None));
        }
        T::read(values).map(|read| read.map(Some))
    }
}

impl Field for bool {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        if let [Some(Value::Switch(on))] = values { Some(Ok(*on)) } else { None }
    }
}

impl Field for String {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        if let [Some(Value::Text(text))] = values { Some(Ok(text.clone())) } else { None }
    }
}

impl Field for Vec<String> {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        if let [Some(Value::Texts(texts))] = values { Some(Ok(texts.clone())) } else { None }
    }
}

/// The points along an axis.
pub(crate) struct Sweep {
    /// In rising order.
    pub(crate) values: Vec<f64>,
    /// The range that they were taken from, unless they were listed.
    pub(crate) range: Option<Range>,
}

impl Field for Sweep {
    fn read(values: &[Option<&Value>]) -> Option<Result<Self, Error>> {
        let [Some(value)] = values else { return None };
        let mut values = value.numbers();
        values.sort_by(f64::total_cmp);
        let range = if let Value::Range(range) = value { Some(*range) } else { None };
        Some(Ok(Self { values, range }))
    }
}
