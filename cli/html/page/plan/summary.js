import { timeText } from "unmill/plan/plan.js";
import { capitalised, volumeText } from "unmill/words.js";

const shareText = (volume, whole) => `${volumeText(volume)}, ${Math.round((100 * volume) / whole)}%`;

/** The plan in a few rows for `facts`, on the screen and on paper. Shares are of the stock. */
export function summaryOf(plan) {
    const residual = plan.operations.find((operation) => operation.kind === "residual");
    return [
        ["Stock", capitalised(plan.stock)],
        ["Cut away", shareText(Math.max(plan.stockVolume - plan.volume, 0), plan.stockVolume)],
        ["Residual", residual && shareText(residual.volume, plan.stockVolume)],
        ["Machine", capitalised(plan.machine)],
        ["Setups", String(plan.setups.length)],
        ["Operations", String(plan.operations.length)],
        ["Tool changes", String(plan.toolChanges)],
        ["Cutting time", timeText(plan.operations)],
    ];
}
