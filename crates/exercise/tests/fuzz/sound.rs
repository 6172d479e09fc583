//! WAV files.

use dispatch_speech::Clip;

use crate::mutate;
use crate::runner::fuzz;

/// Where the format's fields are in a plain WAV file: its kind, channels, rate, block size and depth.
const FORMAT: std::ops::Range<usize> = 20..36;

/// The fields for a kind of sample, which have to agree with each other to be read at all.
fn format(kind: u16, channels: u16, rate: u32, bits: u16) -> Vec<u8> {
    let block = channels.wrapping_mul(bits.div_ceil(8));
    let [kind, channels, block_size, bits] = [kind, channels, block, bits].map(u16::to_le_bytes);
    let a_second = rate.wrapping_mul(block.into()).to_le_bytes();
    [&kind[..], &channels, &rate.to_le_bytes(), &a_second, &block_size, &bits].concat()
}

#[test]
fn wav_files() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("call.wav");
    let whole = Clip((0..1200_u16).map(|it| f32::from(it).sin()).collect()).to_wav();
    fuzz("WAV files", |dice| {
        let mut bytes = whole.clone();
        let (kind, channels) = (*dice.pick(&[1, 1, 3]), *dice.pick(&[1, 1, 2, 3, 0, 600, u16::MAX]));
        let rate = *dice.pick(&[0, 4000, 4001, 8000, 16_000, 44_100, 191_999, u32::MAX]);
        bytes[FORMAT].copy_from_slice(&format(kind, channels, rate, *dice.pick(&[0, 1, 8, 16, 24, 32, 64])));
        std::fs::write(&path, mutate::bytes(dice, &bytes)).unwrap();
        let Ok(clip) = Clip::read(&path) else { return false };
        assert!(clip.loudness().is_finite());
        true
    });
}
