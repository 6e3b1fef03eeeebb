import { timeText } from "unmill/plan/plan.js";
import { capitalised, volumeText } from "unmill/words.js";

/** The plan in a few rows for `facts`, on the screen and on paper. */
export function summaryOf(plan) {
    const share = Math.round(100 * (1 - plan.volume / plan.stockVolume));
    return [
        ["Stock", capitalised(plan.stock)],
        ["Cut away", `${volumeText(Math.max(plan.stockVolume - plan.volume, 0))}, ${share}%`],
        ["Machine", capitalised(plan.machine)],
        ["Setups", String(plan.setups.length)],
        ["Operations", String(plan.operations.length)],
        ["Tool changes", String(plan.toolChanges)],
        ["Cutting time", timeText(plan.operations)],
    ];
}
