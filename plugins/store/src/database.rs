//! One store, whichever engine holds it.

use std::ffi::OsStr;
use std::path::Path;

use mortise_host::{Catalogue, Exporter, Importer, Obsolete, Recorded, Run, Scope, Store};
use mortise_model::{Diagnostic, Family, Variant};

use crate::engine::{Access, Stored, Transaction};
use crate::families::{self, Codec};
use crate::location::Location;
use crate::migrate::{self, migrate};
use crate::{Listing, catalogue, exports, lookup, postgres, runs, sqlite, versions};

/// A store to which several processes can write at once. Each call is one transaction.
pub struct Database {
    location: Location,
    pub(crate) codec: Box<dyn Codec>,
}

impl Database {
    /// The store in a file or at a `postgres://` address. Nothing is opened or created yet. `format` is Mortise's STEP
    /// format, in which families are kept.
    ///
    /// # Errors
    /// If `location` is an address of another kind.
    pub fn at(location: &OsStr, format: impl Importer + Exporter + 'static) -> Result<Self, Diagnostic> {
        Ok(Self { location: Location::parse(location)?, codec: Box::new(format) })
    }

    /// Adds family versions. One that is there already stays as it is.
    ///
    /// # Errors
    /// If the store has another family of the same name and version. None is then added.
    pub fn add_families(&mut self, added: &[Family]) -> Result<Listing, Diagnostic> {
        self.transact(Access::Create, |database| families::add_versions(database, &*self.codec, added))
    }

    pub(crate) fn transact<T>(&self, access: Access, work: impl Fn(&mut dyn Transaction) -> Stored<T>) -> Stored<T> {
        let attempt = |access| {
            self.transact_as_it_is(access, |database| {
                migrate(database, &*self.codec, access)?.then(|| work(database)).transpose()
            })
        };
        // A reader that meets an older store migrates it.
        let result =
            attempt(access).and_then(|result| result.map_or_else(|| attempt(Access::Write), |result| Ok(Some(result))));
        result
            .and_then(|result| result.ok_or_else(|| Diagnostic::new("the store cannot be migrated")))
            .map_err(|fault| fault.in_file(&self.location))
    }

    /// Without migrating.
    fn transact_as_it_is<T>(&self, access: Access, work: impl Fn(&mut dyn Transaction) -> Stored<T>) -> Stored<T> {
        match &self.location {
            Location::File(path) => sqlite::transact(path, access, work),
            Location::Server(address) => postgres::transact(address, access, work),
        }
    }
}

impl Store for Database {
    fn file(&self) -> Option<&Path> {
        if let Location::File(path) = &self.location { Some(path) } else { None }
    }

    fn check(&self) -> Result<(), Diagnostic> {
        let checked = match &self.location {
            Location::File(path) => sqlite::check(path),
            Location::Server(address) => postgres::check(address),
        };
        checked.map_err(|fault| fault.in_file(&self.location))
    }

    fn obsolete(&self) -> Result<Obsolete, Diagnostic> {
        if self.file().is_some_and(|path| !path.exists()) {
            return Ok(Obsolete::default());
        }
        // Most stores have none, and a job that fails later then leaves an older one unmigrated.
        let has_any = |database: &mut dyn Transaction| {
            let query = "SELECT COUNT(*) FROM variants WHERE state = 'obsolete'";
            Ok(migrate::version(database)?.is_some_and(|version| version > 0) && database.integer(query, &[])? > 0)
        };
        if self.transact_as_it_is(Access::Read, has_any).map_err(|fault| fault.in_file(&self.location))? {
            self.transact(Access::Read, lookup::obsolete)
        } else {
            Ok(Obsolete::default())
        }
    }

    fn record(&mut self, run: &Run, source_sha256: &str) -> Result<(i64, Vec<String>), Diagnostic> {
        self.record_with_parts(run, source_sha256).map(|recorded| (recorded.run, recorded.notes))
    }

    fn record_with_parts(&mut self, run: &Run, source_sha256: &str) -> Result<Recorded, Diagnostic> {
        self.transact(Access::Create, |database| runs::record(database, &*self.codec, run, source_sha256))
    }

    fn catalogue(&self, scope: &Scope) -> Result<Catalogue, Diagnostic> {
        let rows = self.transact(Access::Read, |database| catalogue::fetch(database, scope))?;
        rows.into_catalogue(&*self.codec, scope).map_err(|fault| fault.in_file(&self.location))
    }

    fn variant(&self, number: &str) -> Result<Variant, Diagnostic> {
        self.transact(Access::Read, |database| versions::variant(database, &*self.codec, number))
    }

    fn record_version(&mut self, number: &str, new: &Variant) -> Result<(String, u32), Diagnostic> {
        self.transact(Access::Write, |database| versions::record(database, &*self.codec, number, new))
    }

    fn record_export(&mut self, format: &str, exported: &Catalogue) -> Result<(), Diagnostic> {
        self.transact(Access::Write, |database| exports::record(database, format, exported))
    }
}
