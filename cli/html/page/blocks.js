import { byId } from "unmill/dom.js";

/** The bytes of a block that `html_document` has put in the page. */
export async function readBlock(name) {
    const text = atob(byId(`block-${name}`).textContent);
    const packed = new Uint8Array(text.length);
    for (let i = 0; i < text.length; ++i) packed[i] = text.charCodeAt(i);
    const stream = new Response(packed).body.pipeThrough(new DecompressionStream("deflate"));
    return new Uint8Array(await new Response(stream).arrayBuffer());
}

export async function readJson(name) {
    return JSON.parse(new TextDecoder().decode(await readBlock(name)));
}
