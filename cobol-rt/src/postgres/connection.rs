//! A blocking connection. Its I/O runs on the caller's thread, while the caller waits.

use std::error::Error as _;
use std::pin::pin;
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use std::{io, panic, thread};

use futures_util::future::{Either, select};
use tokio::runtime::{Builder, Handle, Runtime};
use tokio::task::{JoinHandle, yield_now};
use tokio::time::{sleep, timeout};
use tokio_postgres::config::{Host, SslMode};
use tokio_postgres::error::SqlState;
use tokio_postgres::{Client, Config};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::error::describe;
use super::{Error, Url};

/// Has the server notice a client that has vanished, and so free its locks.
const WATCH_CLIENT: &str = "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; \
                            SET tcp_keepalives_count = 4; SET tcp_user_timeout = 30000";
const FAREWELL: Duration = Duration::from_secs(1);

pub(crate) struct Connection {
    // The client drops first, which makes the driver say goodbye.
    client: Client,
    driver: Driver,
    server: Server,
}

impl Connection {
    pub(crate) fn open(url: &Url) -> Result<Self, Error> {
        let runtime = Builder::new_current_thread().enable_all().build();
        let runtime = runtime.map_err(|error| Error::Connect(error.to_string()))?;
        let mut driver = Driver { runtime: Some(runtime), task: None, end: Arc::default() };
        let mut config = url.config.clone();
        let is_local = config.get_hosts().iter().all(|host| matches!(host, Host::Unix(_)));
        config.ssl_mode(if is_local { SslMode::Disable } else { url.security.mode });
        let hosts = config.get_hosts().len() as u32;
        let limit = config.get_connect_timeout().map(|limit| limit.saturating_mul(hosts));
        let (tls, patience) = (url.security.connector()?, limit.unwrap_or(Duration::MAX));
        let handshake = handshake(config.clone(), tls.clone(), Arc::clone(&driver.end));
        let limited = async { timeout(patience, handshake).await };
        let late = |_| Error::Connect("the server did not answer in time".to_owned());
        let (client, task) = driver.block_on(limited)?.map_err(late)??;
        driver.task = Some(task);
        Ok(Self { client, driver, server: Server { config, tls, patience } })
    }

    pub(crate) fn client(&self) -> &Client {
        &self.client
    }

    /// Fails if the connection is known to have ended. It asks the server nothing.
    pub(crate) fn check(&self) -> Result<(), Error> {
        // One turn reads the socket's state, and the next lets the driver act on it.
        self.driver.block_on(async {
            yield_now().await;
            yield_now().await;
        })?;
        if !self.client.is_closed() {
            return Ok(());
        }
        Err(Error::Lost(self.driver.end.get().map_or("it is closed", String::as_str).to_owned()))
    }

    /// Runs requests of the client to their end. Those that are joined share one round trip, and
    /// reach the server in the order they are first polled in.
    pub(crate) fn wait<T: Send>(
        &self,
        work: impl Future<Output = Result<T, tokio_postgres::Error>> + Send,
    ) -> Result<T, Error> {
        let watched = async {
            match select(pin!(work), pin!(self.server.falls_silent())).await {
                Either::Left((result, _)) => Some(result),
                Either::Right(_) => None,
            }
        };
        let Some(result) = self.driver.block_on(watched)? else {
            let cause = self.driver.end.get_or_init(|| "the server stopped answering".to_owned());
            self.driver.task.iter().for_each(JoinHandle::abort);
            self.driver.block_on(yield_now())?;
            return Err(Error::Lost(cause.clone()));
        };
        result.map_err(|error| match self.driver.end.get() {
            Some(cause) if error.is_closed() => Error::Lost(cause.clone()),
            _ => error.into(),
        })
    }
}

/// What it takes to connect once more.
struct Server {
    config: Config,
    tls: MakeRustlsConnect,
    /// The limit on a handshake.
    patience: Duration,
}

impl Server {
    /// TCP's probes miss a frozen server or proxy, whose system still acknowledges packets. Unlike
    /// one that is busy with a long statement, it does not answer a new connection either.
    async fn falls_silent(&self) {
        let is_answered = || async {
            timeout(self.patience, Box::pin(self.config.connect(self.tls.clone()))).await.is_ok()
        };
        loop {
            sleep(self.patience).await;
            if !is_answered().await && !is_answered().await {
                return;
            }
        }
    }
}

async fn handshake(
    mut config: Config,
    tls: MakeRustlsConnect,
    end: Arc<OnceLock<String>>,
) -> Result<(Client, JoinHandle<()>), Error> {
    let mut connected = config.connect(tls.clone()).await;
    if config.get_ssl_mode() == SslMode::Prefer && connected.as_ref().is_err_and(may_be_over_tls) {
        connected = config.ssl_mode(SslMode::Disable).connect(tls).await.or(connected);
    }
    let (client, socket) = connected.map_err(|error| Error::of_handshake(&error))?;
    let task = tokio::spawn(async move {
        if let Err(error) = socket.await {
            end.get_or_init(|| describe(&error));
        }
    });
    match client.batch_execute(WATCH_CLIENT).await {
        // Not every system that a server runs on has these settings.
        Err(error) if error.code().is_none() => Err(Error::of_handshake(&error)),
        _ => Ok((client, task)),
    }
}

/// Whether a connection that failed might succeed without TLS.
fn may_be_over_tls(error: &tokio_postgres::Error) -> bool {
    let cause = error.source().and_then(|cause| cause.downcast_ref::<io::Error>()?.get_ref());
    cause.is_some_and(|cause| cause.is::<rustls::Error>())
        || error.code() == Some(&SqlState::INVALID_AUTHORIZATION_SPECIFICATION)
}

/// The runtime, and the task on it that works the socket.
struct Driver {
    /// Taken only by `drop`.
    runtime: Option<Runtime>,
    task: Option<JoinHandle<()>>,
    /// Why the task ended.
    end: Arc<OnceLock<String>>,
}

impl Driver {
    fn block_on<T: Send>(&self, work: impl Future<Output = T> + Send) -> Result<T, Error> {
        let runtime = self.runtime.as_ref().ok_or_else(|| Error::Lost("it is closed".into()))?;
        if Handle::try_current().is_err() {
            return Ok(runtime.block_on(work));
        }
        // The embedder is inside a runtime, and tokio allows no second one on the same thread.
        thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, || runtime.block_on(work));
            let helper = helper.map_err(|error| Error::Client(error.to_string()))?;
            Ok(helper.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
        })
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        if let Some(task) = self.task.take() {
            // Without a goodbye the server still ends the session, and only logs a complaint.
            let _ = self.block_on(async { timeout(FAREWELL, task).await });
        }
        if let Some(runtime) = self.runtime.take() {
            runtime.shutdown_background();
        }
    }
}
