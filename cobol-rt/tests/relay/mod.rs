//! A network between a test and its PostgreSQL server.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;

use tokio_postgres::Config;
use tokio_postgres::config::Host;

/// Passes connections on to the server, until they are cut.
pub struct Relay {
    pub url: String,
    clients: Arc<Mutex<Vec<TcpStream>>>,
    /// How many times a client has sent something.
    pub requests: Arc<AtomicUsize>,
    is_frozen: Arc<AtomicBool>,
}

fn pass_on(from: &TcpStream, to: &TcpStream, count: Arc<AtomicUsize>, is_frozen: Arc<AtomicBool>) {
    let (mut from, mut to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
    to.set_nodelay(true).unwrap();
    thread::spawn(move || {
        let mut buffer = [0; 1 << 14];
        while let Ok(size @ 1..) = from.read(&mut buffer) {
            count.fetch_add(1, Ordering::Relaxed);
            if !is_frozen.load(Ordering::Relaxed) {
                let _ = to.write_all(&buffer[..size]);
            }
        }
        to.shutdown(Shutdown::Both)
    });
}

impl Relay {
    /// The URL must have a parameter. `None` if it names a socket.
    pub fn to(url: &str) -> Option<Self> {
        let config: Config = url.parse().unwrap();
        let [Host::Tcp(host)] = config.get_hosts() else { return None };
        let server = (host.clone(), config.get_ports().first().copied().unwrap_or(5432));
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("{}&host=127.0.0.1&port={}", url, listener.local_addr().unwrap().port());
        let clients = Arc::<Mutex<Vec<_>>>::default();
        let requests = Arc::default();
        let (accepted, counted) = (Arc::clone(&clients), Arc::clone(&requests));
        let is_frozen = Arc::default();
        let frozen = Arc::clone(&is_frozen);
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let server = TcpStream::connect(&server).unwrap();
                pass_on(&client, &server, Arc::clone(&counted), Arc::clone(&frozen));
                pass_on(&server, &client, Arc::default(), Arc::clone(&frozen));
                accepted.lock().unwrap().push(client);
            }
        });
        Some(Self { url, clients, requests, is_frozen })
    }

    /// Nothing more is passed on, though the sockets stay open.
    pub fn freeze(&self) {
        self.is_frozen.store(true, Ordering::Relaxed);
    }

    pub fn cut(&self) {
        for client in self.clients.lock().unwrap().drain(..) {
            let _ = client.shutdown(Shutdown::Both);
        }
    }
}
