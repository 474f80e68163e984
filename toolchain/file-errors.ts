import { UserError } from '../project/problem';

const NOT_ALLOWED = 'permission is denied. Use a folder that you may write to, and close programs that hold the file';
const FILE_IN_THE_WAY = 'a file stands where a folder is needed. Choose another name';

const causes: Readonly<Record<string, string>> = {
  EACCES: NOT_ALLOWED,
  EPERM: NOT_ALLOWED,
  EBUSY: 'another program holds it. Close that program',
  EROFS: 'the disk is read-only. Copy the project to a folder that you may write to',
  ENOSPC: 'the disk is full. Make some room',
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: FILE_IN_THE_WAY,
  EEXIST: FILE_IN_THE_WAY,
  EISDIR: 'it is a folder. Name a file',
  ENAMETOOLONG: 'the path is too long. Use a shorter one',
};

/** Puts a failure of the file system into words. Any other error is returned as it is. */
export function explainFileError(error: unknown, file?: string): unknown {
  if (!(error instanceof Error)) return error;
  const { code = '', path = 'a file' } = error as NodeJS.ErrnoException;
  return code in causes ? new UserError('failed', `Cannot use ${file ?? path}: ${causes[code]}.`) : error;
}
