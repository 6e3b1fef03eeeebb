const significant = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

/** A size, without zeros at the end. */
export const decimal = (number, places = 3) => String(Number(number.toFixed(places)));

export const counted = (count, noun) => `${whole.format(count)} ${noun}${count === 1 ? "" : "s"}`;

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export function volumeText(cubicMillimetres) {
    const [amount, unit] =
        cubicMillimetres < 1000 ? [cubicMillimetres, "mm³"] : [cubicMillimetres / 1000, "cm³"];
    return `${(amount < 100 ? significant : whole).format(amount)} ${unit}`;
}

export const minutesText = (minutes) => (minutes > 0 && minutes < 0.1 ? "<0.1" : minutes.toFixed(1));

/** Sizes as a drawing has them, with true signs of multiplication. */
export const typeset = (callout) => callout.replaceAll(" x ", " × ");

export function listed(items, most) {
    const rest = items.length - most;
    return items.slice(0, most).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
