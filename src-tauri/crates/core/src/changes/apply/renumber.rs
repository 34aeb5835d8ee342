//! Finding and replacing the ids in any record, through its serialized form.

use std::cell::RefCell;

use serde::ser::{self, Serialize, Serializer};
use serde_json::Value;

use crate::model::{Id, Record};

/// The id that stands in the place of another, if there is one.
pub(super) type Numbering<'a> = &'a dyn Fn(Id) -> Option<Id>;

/// The record's JSON with each id replaced; `None` if one has no replacement.
pub(super) fn renumbered(record: &Record, numbering: Numbering) -> Option<Value> {
    serde_json::to_value(Renumbering(record, numbering)).ok()
}

/// The records that a record refers to.
pub(super) fn references(record: &Record) -> Vec<Id> {
    let found = RefCell::new(Vec::new());
    renumbered(record, &|id| {
        found.borrow_mut().push(id);
        Some(id)
    });
    found.into_inner()
}

/// Wraps a value, a serializer or one of its compounds, and passes on all but an [`Id`] as it is.
struct Renumbering<'a, T>(T, Numbering<'a>);

impl<T: Serialize + ?Sized> Serialize for Renumbering<'_, &T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Renumbering(serializer, self.1))
    }
}

type Name = &'static str;

macro_rules! plain {
    ($($method:ident($($argument:ident: $type:ty),*);)+) => {$(
        fn $method(self, $($argument: $type),*) -> Result<S::Ok, S::Error> {
            self.0.$method($($argument),*)
        }
    )+};
}

macro_rules! opening {
    ($($compound:ident = $method:ident($($argument:ident: $type:ty),*);)+) => {$(
        type $compound = Renumbering<'a, S::$compound>;

        fn $method(self, $($argument: $type),*) -> Result<Self::$compound, S::Error> {
            Ok(Renumbering(self.0.$method($($argument),*)?, self.1))
        }
    )+};
}

impl<'a, S: Serializer> Serializer for Renumbering<'a, S> {
    type Ok = S::Ok;
    type Error = S::Error;

    plain! {
        serialize_bool(value: bool); serialize_char(value: char); serialize_str(value: &str);
        serialize_i8(value: i8); serialize_i16(value: i16); serialize_i32(value: i32);
        serialize_u8(value: u8); serialize_u16(value: u16); serialize_u32(value: u32);
        serialize_i64(value: i64); serialize_u64(value: u64);
        serialize_f32(value: f32); serialize_f64(value: f64); serialize_bytes(value: &[u8]);
        serialize_none(); serialize_unit(); serialize_unit_struct(name: Name);
        serialize_unit_variant(name: Name, index: u32, variant: Name);
    }

    opening! {
        SerializeSeq = serialize_seq(length: Option<usize>);
        SerializeMap = serialize_map(length: Option<usize>);
        SerializeTuple = serialize_tuple(length: usize);
        SerializeStruct = serialize_struct(name: Name, length: usize);
        SerializeTupleStruct = serialize_tuple_struct(name: Name, length: usize);
        SerializeTupleVariant = serialize_tuple_variant(name: Name, index: u32, variant: Name, length: usize);
        SerializeStructVariant = serialize_struct_variant(name: Name, index: u32, variant: Name, length: usize);
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<S::Ok, S::Error> {
        self.0.serialize_some(&Renumbering(value, self.1))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: Name,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        if name != "Id" {
            return self.0.serialize_newtype_struct(name, &Renumbering(value, self.1));
        }
        let id = serde_json::to_value(value).and_then(serde_json::from_value).ok();
        let id = id.and_then(self.1).ok_or_else(|| ser::Error::custom("no such record"))?;
        id.serialize(self.0)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: Name,
        index: u32,
        variant: Name,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        self.0.serialize_newtype_variant(name, index, variant, &Renumbering(value, self.1))
    }
}

macro_rules! compounds {
    ($($compound:ident: $($method:ident($($key:ident)?)),+;)+) => {$(
        impl<S: ser::$compound> ser::$compound for Renumbering<'_, S> {
            type Ok = S::Ok;
            type Error = S::Error;

            $(fn $method<T>(&mut self, $($key: Name,)? value: &T) -> Result<(), S::Error>
            where
                T: Serialize + ?Sized,
            {
                self.0.$method($($key,)? &Renumbering(value, self.1))
            })+

            fn end(self) -> Result<S::Ok, S::Error> {
                self.0.end()
            }
        }
    )+};
}

compounds! {
    SerializeSeq: serialize_element();
    SerializeTuple: serialize_element();
    SerializeTupleStruct: serialize_field();
    SerializeTupleVariant: serialize_field();
    SerializeMap: serialize_key(), serialize_value();
    SerializeStruct: serialize_field(key);
    SerializeStructVariant: serialize_field(key);
}
