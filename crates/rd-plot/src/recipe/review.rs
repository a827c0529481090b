use crate::Mistake;

/// What is wrong or doubtful about keys that are each in range.
#[derive(Default)]
pub(crate) struct Review {
    errors: Vec<Mistake>,
    warnings: Vec<Mistake>,
}

impl Review {
    /// The message is a sentence whose subject is the key.
    pub(crate) fn refuse(&mut self, key: &str, message: impl Into<String>) {
        self.errors.push(Mistake::new(key, message));
    }

    /// What passed a check, or else None with the refusal kept.
    pub(crate) fn accept<T>(&mut self, checked: Result<T, Mistake>) -> Option<T> {
        checked.map_err(|mistake| self.errors.push(mistake)).ok()
    }

    pub(crate) fn warn(&mut self, key: &str, message: impl Into<String>) {
        self.warnings.push(Mistake::new(key, message));
    }

    /// The warnings, or else the errors.
    pub(crate) fn verdict(self) -> Result<Vec<Mistake>, Vec<Mistake>> {
        if self.errors.is_empty() { Ok(self.warnings) } else { Err(self.errors) }
    }
}
