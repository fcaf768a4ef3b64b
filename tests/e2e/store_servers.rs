//! Addresses of PostgreSQL servers, and stores that cannot be used.

use std::net::TcpListener;
use std::process::Command;

use crate::back_ends::{Bench, refused};
use crate::support::{Ran, finish};

/// A server of our own that takes connections and never answers, and its address.
fn frozen_server() -> (TcpListener, String) {
    let listener = TcpListener::bind("127.0.0.1:0").expect("a free port");
    let address = format!("postgres://someone@{}/products", listener.local_addr().expect("its address"));
    (listener, address)
}

fn at(store: String) -> Bench {
    Bench { store, ..Bench::sqlite() }
}

/// Makes `other.crt`, an authority that has signed nothing.
fn make_other_authority(bench: &Bench) {
    let arguments = "req -x509 -newkey rsa:2048 -nodes -subj /CN=other -keyout other.key -out other.crt";
    let made = finish(Command::new("openssl").current_dir(bench.folder.path("")).args(arguments.split(' ')));
    assert_eq!(made.status, 0, "{}", made.err);
}

#[test]
fn an_option_that_would_be_ignored_is_refused() {
    let (_listener, address) = frozen_server();
    for (options, cause) in [
        ("sslmod=require", "no option `sslmod`"),
        ("ssl-mode=require", "no option `ssl-mode`"),
        ("sslmode=Require", "`sslmode` is not known"),
        ("sslmode", "has no `=`"),
        ("channel_binding=require", "`channel_binding`"),
        ("sslmode=require&sslrootcert=missing.pem", "does not exist"),
        ("sslmode=require&sslrootcert=system", "needs `sslmode=verify-full`"),
        ("connect_timeout=soon", "whole number"),
        ("application_name=100%", "write % itself"),
        ("port=1,2", "several hosts"),
    ] {
        refused(&at(format!("{address}?{options}")), "store list", cause);
    }
    let ran = at(format!("{address}?password=open&sesame=1")).run("store list");
    assert!(ran.status == 2 && !ran.err.contains("sesame"), "{}", ran.err);
    let ran = finish(at(address).command("store list").env("PGSSLMODE", "verify_full"));
    assert!(ran.err.contains("`sslmode` is not known"), "{}", ran.err);
}

#[test]
fn a_server_that_never_answers_times_out() {
    let (_listener, address) = frozen_server();
    refused(&at(format!("{address}?connect_timeout=1")), "store list", "did not answer in 1 s");
}

#[test]
fn a_server_that_stops_answering_times_out() {
    let Some(bench) = Bench::postgres() else { return };
    bench.json(&bench.orders("a", [900]));
    bench.rows(
        "CREATE FUNCTION nap() RETURNS trigger AS 'BEGIN PERFORM pg_sleep(600); RETURN NULL; END' LANGUAGE plpgsql;
         CREATE TRIGGER nap AFTER INSERT ON elements EXECUTE FUNCTION nap()",
    );
    let ran = finish(bench.command(&bench.orders("b", [950])).env("MORTISE_STORE_SECONDS", "3"));
    assert!(ran.status == 2 && ran.err.contains("did not answer in 3 s"), "{}", ran.err);
    assert_eq!(bench.counts(["runs"]), [1]);
}

/// Both jobs have another fault, which only shows once they solve.
#[test]
fn a_store_is_checked_before_solving() {
    let foreign = Bench::sqlite();
    foreign.rows("CREATE TABLE invoices (total BIGINT)");
    let mut benches = vec![(foreign, "another program"), (at("missing/gates.db".into()), "folder does not exist")];
    if let Some(server) = Bench::postgres() {
        benches.push((at(format!("{}_missing", server.store)), "does not exist"));
        benches.push((at(format!("{}?options=-c%20default_transaction_read_only%3Don", server.store)), "only be read"));
    }
    for (bench, cause) in benches {
        refused(&bench, &format!("{} nothing=1", bench.orders("a", [900])), cause);
        refused(&bench, "configure house.ifc --family door.family --set nothing=1 -o out.ifc", cause);
    }
}

#[test]
fn only_the_named_authority_vouches_for_a_server() {
    let Some(server) = Bench::postgres() else { return };
    server.json("store add gate.family");
    let authority = std::env::var("MORTISE_TEST_CA").unwrap();
    let list = |options: &str| -> (Ran, Ran) {
        let bench = at(format!("{}?{options}", server.store));
        make_other_authority(&bench);
        // Here the system trusts the server, which must not count.
        let ours = finish(bench.command("store list").env("SSL_CERT_FILE", &authority));
        (ours, finish(Command::new("psql").current_dir(bench.folder.path("")).args(["-Xc", "SELECT 1", &bench.store])))
    };
    for mode in ["require", "verify-ca", "verify-full"] {
        let (ours, psql) = list(&format!("sslmode={mode}&sslrootcert=other.crt"));
        assert!(ours.status == 2 && ours.err.contains("certificate") && psql.status != 0, "{mode}: {}", ours.err);
        let (ours, psql) = list(&format!("sslmode={mode}&sslrootcert={authority}"));
        assert_eq!([ours.status, psql.status], [0, 0], "{mode}: {}", ours.err);
    }
    assert_eq!(list("sslrootcert=other.crt").0.status, 2);
    // The certificate is for an address, and not for this name.
    for (mode, status) in [("verify-ca", 0), ("verify-full", 2)] {
        let (ours, psql) = list(&format!("host=localhost&hostaddr=127.0.0.1&sslmode={mode}&sslrootcert={authority}"));
        assert_eq!(ours.status, status, "{mode}: {}{}", ours.err, psql.err);
    }
}
