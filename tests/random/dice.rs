//! Random choices. The algorithm, SplitMix64, is fixed here so that no dependency can change what a
//! seed means.

pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (bits ^ (bits >> 31)) as usize % limit
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// Favours the last items, which in a scope are the innermost.
    pub fn pick_late<T>(&mut self, items: impl Iterator<Item = T>) -> Option<T> {
        let mut items: Vec<T> = items.collect();
        let count = items.len();
        (count > 0).then(|| {
            items.swap_remove(self.below(count).max(self.below(count)).max(self.below(count)))
        })
    }

    pub fn pick_weighted<T>(&mut self, items: impl Iterator<Item = (usize, T)>) -> Option<T> {
        let mut total = 0;
        let running: Vec<(usize, T)> = items
            .map(|(weight, item)| {
                total += weight;
                (total, item)
            })
            .collect();
        let roll = self.below(total.max(1));
        running.into_iter().find(|(end, _)| roll < *end).map(|(_, item)| item)
    }
}
