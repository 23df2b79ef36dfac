//! What an edit left alone, for parsers that read again only what it touched.

/// Blocks compare as fast as memory is read, and only the block that differs is compared by bytes.
const BLOCK: usize = 512;

/// How many bytes the texts share at their start, and how many of the rest they share at their end.
pub fn unchanged_ends(old: &str, new: &str) -> (usize, usize) {
    let (old, new) = (old.as_bytes(), new.as_bytes());
    let prefix = common_prefix(old, new);
    (prefix, common_suffix(&old[prefix..], &new[prefix..]))
}

fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let same = count_equal(a.chunks_exact(BLOCK), b.chunks_exact(BLOCK)) * BLOCK;
    same + count_equal(a[same..].iter(), b[same..].iter())
}

fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let same = count_equal(a.rchunks_exact(BLOCK), b.rchunks_exact(BLOCK)) * BLOCK;
    same + count_equal(a.iter().rev().skip(same), b.iter().rev().skip(same))
}

fn count_equal<T: Eq>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}
