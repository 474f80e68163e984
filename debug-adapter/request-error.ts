/** A request that cannot be met. Its message gives the cause and the remedy, and is for the user. */
export class RequestError extends Error {}

/** A failure that the user knows of already, and so needs no notification. */
export class QuietError extends RequestError {}
