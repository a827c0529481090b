//! Reading and changing a TOML document by the paths of its keys.

use toml_edit::visit_mut::{self, VisitMut};
use toml_edit::{DocumentMut, Item, KeyMut, Table, TableLike, TomlError, Value};

/// A document without its comments, which a change on the page could make untrue.
pub(super) fn parse(text: &str) -> Result<Item, TomlError> {
    struct Plain;
    impl VisitMut for Plain {
        fn visit_table_mut(&mut self, table: &mut Table) {
            table.decor_mut().clear();
            table.set_position(None);
            visit_mut::visit_table_mut(self, table);
        }

        fn visit_table_like_kv_mut(&mut self, mut key: KeyMut<'_>, item: &mut Item) {
            key.leaf_decor_mut().clear();
            if let Some(value) = item.as_value_mut() {
                value.decor_mut().clear();
            }
            self.visit_item_mut(item);
        }
    }
    let mut document: DocumentMut = text.parse()?;
    Plain.visit_document_mut(&mut document);
    Ok(document.as_item().clone())
}

/// The text of a whole document.
pub(super) fn write(document: &Item) -> String {
    DocumentMut::from(document.as_table().cloned().unwrap_or_default()).to_string()
}

/// A table that is written only if it has values of its own.
pub(super) fn empty() -> Item {
    let mut table = Table::new();
    table.set_implicit(true);
    table.into()
}

pub(super) fn get<'a>(document: &'a Item, path: &[&str]) -> Option<&'a Item> {
    path.iter().try_fold(document, |table, key| table.get(key))
}

/// The table at a path, if there is one.
pub(super) fn table_mut<'a>(
    document: &'a mut Item,
    path: &[&str],
) -> Option<&'a mut dyn TableLike> {
    // `Item::get_mut` would add the keys that are missing.
    let found = path.iter().try_fold(document, |item, key| item.as_table_like_mut()?.get_mut(key));
    found?.as_table_like_mut()
}

/// The keys of the table at a path.
pub(super) fn names<'a>(document: &'a Item, path: &[&str]) -> Vec<&'a str> {
    let table = get(document, path).and_then(Item::as_table_like);
    table.into_iter().flat_map(|table| table.iter()).map(|(name, _)| name).collect()
}

/// The text at a path, or the texts of the list there.
pub(super) fn texts<'a>(document: &'a Item, path: &[&str]) -> Vec<&'a str> {
    match get(document, path).and_then(Item::as_value) {
        Some(Value::Array(items)) => items.iter().filter_map(Value::as_str).collect(),
        other => other.and_then(Value::as_str).into_iter().collect(),
    }
}

/// Gives a key a value, and makes the tables on the way to it.
pub(super) fn set(document: &mut Item, path: &[&str], item: impl Into<Item>) {
    let (Some(table), [key, rest @ ..]) = (document.as_table_like_mut(), path) else { return };
    if rest.is_empty() {
        table.insert(key, item.into());
        return;
    }
    if !table.contains_key(key) {
        table.insert(key, empty());
    }
    if let Some(inner) = table.get_mut(key) {
        set(inner, rest, item);
    }
}

pub(super) fn remove(document: &mut Item, path: &[&str]) -> Option<Item> {
    let (key, parent) = path.split_last()?;
    table_mut(document, parent)?.remove(key)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_keep_their_spelling_and_a_key_can_be_set_in_any_form_of_table() {
        let text = "# Old.\n[a] # Old.\nn = 1_000 # Old.\nb = { c = 0.50 }\nd.e = '\\x'\n";
        let mut document = parse(text).unwrap();
        for table in ["b", "d", "f"] {
            set(&mut document, &["a", table, "p=0.3", "show"], false);
        }
        let written = write(&document);
        assert!(["n = 1_000\n", "0.50", r"'\x'"].iter().all(|part| written.contains(part)));
        assert!(!written.contains("Old"), "{written}");
        let read = parse(&written).unwrap();
        for table in ["b", "d", "f"] {
            assert_eq!(read["a"][table]["p=0.3"]["show"].as_bool(), Some(false), "{written}");
        }
    }
}
