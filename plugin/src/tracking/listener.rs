//! The thread that owns the tracker's port.

use std::io::{self, ErrorKind};
use std::net::{SocketAddr, UdpSocket};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use parking_lot::{Mutex, MutexGuard};

use super::head::{Angles, Head};
use super::{TrackerSettings, TrackerStatus, packet};

/// The longest wait for a packet, and so the step of the way back to centre.
const TICK: Duration = Duration::from_millis(10);
/// How often a busy port is tried again.
const RETRY: Duration = Duration::from_millis(500);
/// The most that one Ethernet frame carries. Trackers send a twentieth of it.
const MAX_PACKET_BYTES: usize = 1500;

/// Listens until it is dropped, and then puts the head back at the centre.
pub(super) struct Listener {
    shared: Arc<Shared>,
    thread: Option<JoinHandle<()>>,
}

struct Shared {
    address: SocketAddr,
    head: Mutex<Head>,
    failure: Mutex<Option<String>>,
    stop: AtomicBool,
}

impl Listener {
    /// Passes every new direction of the head to `publish`.
    pub(super) fn spawn(
        settings: TrackerSettings,
        publish: impl Fn(Angles) + Send + 'static,
    ) -> Self {
        let shared = Arc::new(Shared {
            address: settings.address(),
            head: Mutex::default(),
            failure: Mutex::default(),
            stop: AtomicBool::new(false),
        });
        shared.head.lock().configure(settings);
        // The first try is made here, so that the status is true at once.
        let socket = shared.open();
        let thread = thread::spawn({
            let shared = shared.clone();
            move || {
                if let Some(socket) = socket.or_else(|| shared.keep_trying()) {
                    shared.listen(&socket, &publish);
                }
                publish(Angles::default());
            }
        });
        Self { shared, thread: Some(thread) }
    }

    pub(super) fn address(&self) -> SocketAddr {
        self.shared.address
    }

    pub(super) fn head(&self) -> MutexGuard<'_, Head> {
        self.shared.head.lock()
    }

    pub(super) fn status(&self) -> TrackerStatus {
        match self.shared.failure.lock().clone() {
            Some(failure) => TrackerStatus::Failed(failure),
            None if self.head().is_heard(Instant::now()) => TrackerStatus::Receiving,
            None => TrackerStatus::Waiting,
        }
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        self.shared.stop.store(true, Relaxed);
        if let Some(thread) = self.thread.take() {
            thread.thread().unpark();
            // A panic there has been logged already.
            let _ = thread.join();
        }
    }
}

impl Shared {
    fn open(&self) -> Option<UdpSocket> {
        let socket = bind(self.address);
        let port = self.address.port();
        *self.failure.lock() = socket.as_ref().err().map(|error| match error.kind() {
            ErrorKind::AddrInUse => {
                format!(
                    "Port {port} is in use by another program. Close that, or choose another port."
                )
            }
            _ => format!("Port {port} cannot be opened: {error}."),
        });
        socket.ok()
    }

    fn keep_trying(&self) -> Option<UdpSocket> {
        loop {
            thread::park_timeout(RETRY);
            if self.stop.load(Relaxed) {
                return None;
            }
            if let Some(socket) = self.open() {
                return Some(socket);
            }
        }
    }

    fn listen(&self, socket: &UdpSocket, publish: impl Fn(Angles)) {
        let mut buffer = [0; MAX_PACKET_BYTES];
        while !self.stop.load(Relaxed) {
            // An error is the end of the wait, or a packet that was too long to be a tracker's.
            let length = socket.recv(&mut buffer).unwrap_or(0);
            let now = Instant::now();
            let mut head = self.head.lock();
            for reading in packet::readings(&buffer[..length], head.sender()) {
                head.hear(reading, now);
            }
            publish(head.angles(now));
        }
    }
}

fn bind(address: SocketAddr) -> io::Result<UdpSocket> {
    if address.port() == 0 {
        // The system would pick a port, and no tracker would know which.
        return Err(io::Error::other("ports run from 1 to 65535"));
    }
    let socket = UdpSocket::bind(address)?;
    socket.set_read_timeout(Some(TICK))?;
    Ok(socket)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wait_for(listener: &Listener, status: &TrackerStatus, mut meanwhile: impl FnMut()) {
        for _ in 0..1000 {
            if listener.status() == *status {
                return;
            }
            meanwhile();
            thread::sleep(TICK);
        }
        panic!("{:?} never became {status:?}", listener.status());
    }

    #[test]
    fn a_busy_port_is_named_and_taken_once_it_is_free() {
        let occupant = UdpSocket::bind("127.0.0.1:0").unwrap();
        let sender = UdpSocket::bind("127.0.0.1:0").unwrap();
        let address = occupant.local_addr().unwrap();
        let settings = TrackerSettings { port: address.port(), ..TrackerSettings::default() };
        let listener = Listener::spawn(settings, |_| ());
        let TrackerStatus::Failed(message) = listener.status() else {
            panic!("two sockets share a port");
        };
        assert!(message.starts_with(&format!("Port {} is in use", address.port())));

        drop(occupant);
        wait_for(&listener, &TrackerStatus::Waiting, || ());
        wait_for(&listener, &TrackerStatus::Receiving, || {
            sender.send_to(b"/yaw\0\0\0\0,i\0\0\0\0\0\x1e", address).unwrap();
        });
    }
}
