//! Downloads the models. A file gets its own name only once it is whole and its hash is right.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Duration;

use ureq::Agent;
use ureq::http::StatusCode;
use ureq::tls::{RootCerts, TlsConfig};

use super::{DOWNLOADS, Download, ModelFile, ModelFolder, check};
use crate::error::Error;

const HUGGING_FACE: &str = "https://huggingface.co";
/// How long one request may take. A download that is still moving then goes on with another.
const LONGEST_REQUEST: Duration = Duration::from_secs(60);

/// How far a download has got, and the means to stop it from another thread.
#[derive(Debug, Default)]
pub struct Progress {
    bytes: AtomicU64,
    is_stopped: AtomicBool,
}

impl Progress {
    /// The size of all the models.
    pub fn total() -> u64 {
        DOWNLOADS.iter().map(Download::bytes).sum()
    }

    /// How much of them is in the folder.
    pub fn bytes(&self) -> u64 {
        self.bytes.load(Relaxed)
    }

    /// Asks the download to stop.
    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }
}

impl ModelFolder {
    /// Downloads whatever is missing or damaged, carrying on from any earlier try.
    ///
    /// It uses Hugging Face, or the mirror that `HF_ENDPOINT` names, as other clients of that hub do.
    pub fn fetch(&self, progress: &Progress) -> Result<(), Error> {
        let hub = std::env::var("HF_ENDPOINT").unwrap_or_else(|_| HUGGING_FACE.into());
        self.fetch_from(hub.trim_end_matches('/'), &DOWNLOADS, progress)
    }

    fn fetch_from(&self, hub: &str, downloads: &[Download], progress: &Progress) -> Result<(), Error> {
        let (agent, mut done) = (agent(), 0);
        for download in downloads {
            for file in download.files {
                if self.checked(file).is_err() {
                    let url = format!("{hub}/{}/resolve/main/{}", download.repository, file.source);
                    Transfer { agent: &agent, url, file, done, progress }.save_at(&self.path_of(file))?;
                }
                done += file.bytes;
                progress.bytes.store(done, Relaxed);
            }
        }
        Ok(())
    }
}

/// A client that trusts the system's own certificates, since a workplace's proxy often has its own.
#[expect(
    deprecated,
    reason = "ring lacks post-quantum key exchange, which files that are public do not need"
)]
fn agent() -> Agent {
    let tls = TlsConfig::builder()
        .root_certs(RootCerts::PlatformVerifier)
        .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
    Agent::config_builder().tls_config(tls.build()).timeout_global(Some(LONGEST_REQUEST)).build().into()
}

struct Transfer<'a> {
    agent: &'a Agent,
    url: String,
    file: &'a ModelFile,
    /// The size of the files before this one.
    done: u64,
    progress: &'a Progress,
}

impl Transfer<'_> {
    fn failure(&self, cause: impl ToString) -> Error {
        Error::Download { url: self.url.clone(), cause: cause.to_string() }
    }

    fn save_at(&self, path: &Path) -> Result<(), Error> {
        let part: PathBuf = path.with_added_extension("part");
        let folder = path.parent().unwrap_or(path);
        std::fs::create_dir_all(folder).map_err(Error::of(folder))?;
        let was_begun = part.exists();
        self.complete(&part)?;
        if check(&part, self.file).is_ok() {
            // On Windows a virus scanner holds a large new file for some seconds.
            let tries = if cfg!(windows) { 40 } else { 0 };
            for _ in 0..tries {
                if std::fs::rename(&part, path).is_ok() {
                    return Ok(());
                }
                std::thread::sleep(std::time::Duration::from_millis(250));
            }
            return std::fs::rename(&part, path).map_err(Error::of(path));
        }
        std::fs::remove_file(&part).map_err(Error::of(&part))?;
        // The fault may have been in the part that an earlier try left.
        if was_begun {
            return self.save_at(path);
        }
        Err(self.failure("what came is not the file that this console expects, so it was thrown away"))
    }

    /// Asks for the rest of a file, again and again for as long as each request brings more.
    fn complete(&self, part: &Path) -> Result<(), Error> {
        let mut out = File::options().create(true).append(true).open(part).map_err(Error::of(part))?;
        let size = || part.metadata().map(|it| it.len()).map_err(Error::of(part));
        loop {
            let before = size()?;
            if before >= self.file.bytes {
                return Ok(());
            }
            match self.append(&mut out, part, before) {
                Ok(()) | Err(Error::Download { .. }) if size()? > before => {}
                Ok(()) => return Err(self.failure("the server sent only part of it")),
                Err(error) => return Err(error),
            }
        }
    }

    fn append(&self, out: &mut File, part: &Path, mut have: u64) -> Result<(), Error> {
        let request = self.agent.get(&self.url).header("Range", format!("bytes={have}-"));
        let response = request.call().map_err(|error| self.failure(error))?;
        let repeated = if response.status() == StatusCode::PARTIAL_CONTENT { 0 } else { have };
        let mut body = response.into_body().into_reader();
        std::io::copy(&mut (&mut body).take(repeated), &mut std::io::sink())
            .map_err(|error| self.failure(error))?;
        let (mut body, mut buffer) = (body.take(self.file.bytes - have), vec![0; 1 << 16]);
        while let read @ 1.. = body.read(&mut buffer).map_err(|error| self.failure(error))? {
            out.write_all(&buffer[..read]).map_err(Error::of(part))?;
            have += read as u64;
            self.progress.bytes.store(self.done + have, Relaxed);
            if self.progress.is_stopped.load(Relaxed) {
                return Err(Error::Stopped);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};
    use std::net::TcpListener;
    use std::sync::mpsc::{Receiver, channel};

    use super::*;

    /// The text and its hash are the first example in FIPS 180.
    const ABC: [Download; 1] = [Download {
        what: "",
        repository: "maker/model",
        licence: "",
        files: &[ModelFile {
            source: "abc.txt",
            name: "letters/abc.txt",
            bytes: 3,
            sha256: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
        }],
    }];

    /// A hub on loopback that gives these answers in turn, and reports the range that each request asked for.
    fn hub(answers: &'static [(u16, usize, &str)]) -> (String, Receiver<String>) {
        let (listener, (tell, ranges)) = (TcpListener::bind("127.0.0.1:0").unwrap(), channel());
        let address = format!("http://{}", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            for (status, length, body) in answers {
                let (mut stream, _) = listener.accept().unwrap();
                let head =
                    BufReader::new(&stream).lines().map(Result::unwrap).take_while(|it| !it.is_empty());
                let head: Vec<String> = head.collect();
                assert_eq!(head[0], "GET /maker/model/resolve/main/abc.txt HTTP/1.1");
                _ = tell.send(head.iter().find_map(|it| it.strip_prefix("range: ")).unwrap().to_owned());
                write!(
                    stream,
                    "HTTP/1.1 {status} X\r\nconnection: close\r\ncontent-length: {length}\r\n\r\n{body}"
                )
                .unwrap();
            }
        });
        (address, ranges)
    }

    fn folder() -> (tempfile::TempDir, ModelFolder, PathBuf) {
        let temporary = tempfile::tempdir().unwrap();
        let folder = ModelFolder(temporary.path().into());
        let path = folder.path_of(&ABC[0].files[0]);
        (temporary, folder, path)
    }

    #[test]
    fn a_download_that_breaks_off_carries_on_from_where_it_was() {
        let (_keep, folder, path) = folder();
        let (hub, ranges) = hub(&[(206, 3, "a"), (503, 0, ""), (206, 2, "b"), (200, 3, "abc")]);
        let error = folder.fetch_from(&hub, &ABC, &Progress::default()).unwrap_err();
        assert!(error.to_string().contains("abc.txt could not be fetched"), "{error}");
        assert!(!path.exists());
        let progress = Progress::default();
        folder.fetch_from(&hub, &ABC, &progress).unwrap();
        assert_eq!((std::fs::read_to_string(path).unwrap().as_str(), progress.bytes()), ("abc", 3));
        assert_eq!(ranges.try_iter().collect::<Vec<_>>(), ["bytes=0-", "bytes=1-", "bytes=1-", "bytes=2-"]);
    }

    #[test]
    fn a_file_with_the_wrong_hash_is_never_kept_and_a_damaged_one_is_replaced() {
        let (_keep, folder, path) = folder();
        let (hub, _) = hub(&[(200, 3, "abd"), (200, 3, "abc")]);
        let error = folder.fetch_from(&hub, &ABC, &Progress::default()).unwrap_err();
        assert!(error.to_string().contains("not the file that this console expects"), "{error}");
        assert_eq!(folder.checked(&ABC[0].files[0]), Err(Error::Missing(path.clone())));
        std::fs::write(&path, "abd").unwrap();
        assert_eq!(folder.checked(&ABC[0].files[0]), Err(Error::Damaged(path.clone())));
        folder.fetch_from(&hub, &ABC, &Progress::default()).unwrap();
        assert_eq!(folder.checked(&ABC[0].files[0]), Ok(path));
    }

    #[test]
    fn all_the_models_fit_in_400_mb() {
        assert!(Progress::total() < 400_000_000);
    }
}
