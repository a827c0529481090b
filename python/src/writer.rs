//! Serialises a report into a row of columns. As in its JSON, a number that is not finite is null.

use std::sync::Arc;

use serde::de::value::Error;
use serde::ser::{
    Error as _, Impossible, SerializeMap, SerializeSeq, SerializeStruct, SerializeTuple,
};
use serde::{Serialize, Serializer};

use crate::columns::{Column, Kind, Lists, field};
use crate::refusal::Refusal;

/// The place of one value: a row of a column, after all that it has so far.
pub(crate) struct Cell<'a> {
    column: &'a mut Column,
    row: usize,
}

fn unsupported<T>() -> Result<T, Error> {
    Err(Error::custom("a report has a value that cannot be stored in a column"))
}

impl<'a> Cell<'a> {
    pub(crate) fn new(column: &'a mut Column, row: usize) -> Self {
        Self { column, row }
    }

    pub(crate) fn write(self, report: &impl Serialize) -> Result<(), Refusal> {
        report.serialize(self).map_err(Refusal::failed)
    }

    /// The column, whose type is set by its first value.
    fn typed(self, empty: impl FnOnce() -> Column) -> (&'a mut Column, usize) {
        if matches!(self.column, Column::Null) {
            *self.column = empty();
        }
        (self.column, self.row)
    }

    fn number(self, kind: Kind, value: f64) -> Result<(), Error> {
        let (Column::Numbers(_, numbers), row) = self.typed(|| Column::Numbers(kind, Vec::new()))
        else {
            return unsupported();
        };
        numbers.resize(row, f64::NAN);
        numbers.push(if value.is_finite() { value } else { f64::NAN });
        Ok(())
    }
}

macro_rules! numbers {
    ($($kind:ident: $($method:ident($type:ty))+;)+) => {$($(
        fn $method(self, value: $type) -> Result<(), Error> {
            self.number(Kind::$kind, value as f64)
        }
    )+)+};
}

macro_rules! refused {
    ($($method:ident $(<$value:ident>)? ($($type:ty),*) -> $result:ty;)+) => {$(
        fn $method $(<$value: Serialize + ?Sized>)? (self, $(_: $type),*) -> Result<$result, Error> {
            unsupported()
        }
    )+};
}

macro_rules! not_in_reports {
    () => {
        refused! {
            serialize_char(char) -> ();
            serialize_bytes(&[u8]) -> ();
            serialize_unit() -> ();
            serialize_unit_struct(Name) -> ();
            serialize_unit_variant(Name, u32, Name) -> ();
            serialize_newtype_struct<T>(Name, &T) -> ();
            serialize_newtype_variant<T>(Name, u32, Name, &T) -> ();
            serialize_tuple_struct(Name, usize) -> Never;
            serialize_tuple_variant(Name, u32, Name, usize) -> Never;
            serialize_struct_variant(Name, u32, Name, usize) -> Never;
        }
    };
}

type Name = &'static str;
type Never = Impossible<(), Error>;

impl<'a> Serializer for Cell<'a> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = List<'a>;
    type SerializeTuple = List<'a>;
    type SerializeMap = Record<'a>;
    type SerializeStruct = Record<'a>;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeStructVariant = Never;

    numbers! {
        Whole: serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64);
        Whole: serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64);
        Float: serialize_f32(f32) serialize_f64(f64);
    }

    not_in_reports!();

    fn serialize_bool(self, value: bool) -> Result<(), Error> {
        self.number(Kind::Truth, value.into())
    }

    fn serialize_str(self, text: &str) -> Result<(), Error> {
        let (Column::Texts(texts), row) = self.typed(|| Column::Texts(Vec::new())) else {
            return unsupported();
        };
        // Most texts repeat the one before, and are then stored once.
        let repeated = texts.last().and_then(Option::as_ref).filter(|last| &***last == text);
        let text = repeated.cloned().unwrap_or_else(|| Arc::from(text));
        texts.resize(row, None);
        texts.push(Some(text));
        Ok(())
    }

    fn serialize_none(self) -> Result<(), Error> {
        Ok(())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Error> {
        value.serialize(self)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<List<'a>, Error> {
        let (Column::Lists(lists), row) = self.typed(|| Column::Lists(Lists::default())) else {
            return unsupported();
        };
        Ok(List { count: lists.skip_to(row), lists })
    }

    fn serialize_tuple(self, _: usize) -> Result<List<'a>, Error> {
        self.serialize_seq(None)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Record<'a>, Error> {
        let (Column::Fields(fields), row) = self.typed(|| Column::Fields(Vec::new())) else {
            return unsupported();
        };
        Ok(Record { fields, row, next: 0 })
    }

    fn serialize_struct(self, _: Name, _: usize) -> Result<Record<'a>, Error> {
        self.serialize_map(None)
    }
}

/// A list that is being written.
pub(crate) struct List<'a> {
    lists: &'a mut Lists,
    /// The items of this list and of those before it.
    count: usize,
}

impl SerializeSeq for List<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Error> {
        self.count += 1;
        item.serialize(Cell::new(&mut self.lists.items, self.count - 1))
    }

    fn end(self) -> Result<(), Error> {
        self.lists.close(self.count);
        Ok(())
    }
}

impl SerializeTuple for List<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Error> {
        SerializeSeq::serialize_element(self, item)
    }

    fn end(self) -> Result<(), Error> {
        SerializeSeq::end(self)
    }
}

/// A struct or a map that is being written.
pub(crate) struct Record<'a> {
    fields: &'a mut Vec<(String, Column)>,
    row: usize,
    /// One more than the index of the field that is being written.
    next: usize,
}

impl SerializeMap for Record<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        key.serialize(Key(self))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        value.serialize(Cell::new(&mut self.fields[self.next - 1].1, self.row))
    }

    fn end(self) -> Result<(), Error> {
        Ok(())
    }
}

impl SerializeStruct for Record<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        key: Name,
        value: &T,
    ) -> Result<(), Error> {
        self.serialize_entry(key, value)
    }

    fn end(self) -> Result<(), Error> {
        Ok(())
    }
}

/// Takes the name of a record's next field.
struct Key<'a, 'b>(&'a mut Record<'b>);

impl Serializer for Key<'_, '_> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Never;
    type SerializeTuple = Never;
    type SerializeMap = Never;
    type SerializeStruct = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeStructVariant = Never;

    fn serialize_str(self, name: &str) -> Result<(), Error> {
        self.0.next = field(self.0.fields, name, self.0.next) + 1;
        Ok(())
    }

    not_in_reports!();
    refused! {
        serialize_i8(i8) -> (); serialize_i16(i16) -> (); serialize_i32(i32) -> ();
        serialize_u8(u8) -> (); serialize_u16(u16) -> (); serialize_u32(u32) -> ();
        serialize_i64(i64) -> (); serialize_u64(u64) -> (); serialize_bool(bool) -> ();
        serialize_f32(f32) -> (); serialize_f64(f64) -> ();
        serialize_none() -> (); serialize_some<T>(&T) -> ();
        serialize_seq(Option<usize>) -> Never; serialize_tuple(usize) -> Never;
        serialize_map(Option<usize>) -> Never; serialize_struct(Name, usize) -> Never;
    }
}
